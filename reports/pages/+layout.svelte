<script>
  import '@evidence-dev/tailwind/fonts.css';
  import '../app.css';
  import { EvidenceDefaultLayout } from '@evidence-dev/core-components';
  import { afterNavigate } from '$app/navigation';
  import { base } from '$app/paths';
  import { onMount, tick } from 'svelte';
  import Freshness from '../components/Freshness.svelte';

  export let data;

  const builds = data.__db.query('select * from results.latest_build');

  // Evidence lists a page's headings once, but those that wait for rows come later.
  let isListingAgain = false;
  onMount(() => {
    let known = 0;
    const page = new MutationObserver(async () => {
      const count = document.querySelectorAll('article h2').length;
      if (count === known) return;
      [known, isListingAgain] = [count, true];
      await tick();
      isListingAgain = false;
    });
    page.observe(document.querySelector('main'), { childList: true, subtree: true });
    return () => page.disconnect();
  });

  // Evidence marks the open page in its menu only at the root of a host.
  afterNavigate(() => {
    const section = (path) => path.slice(base.length).split('/')[1];
    for (const link of document.querySelectorAll('aside a.capitalize')) {
      link.ariaCurrent = section(link.pathname) === section(location.pathname) ? 'page' : null;
    }
  });
</script>

<EvidenceDefaultLayout
  {data}
  title="Bladewatch"
  homePageName="Farm"
  builtWithEvidence={false}
  neverShowQueries
  hideBreadcrumbs
  hideTOC={isListingAgain}
>
  <svelte:fragment slot="content">
    {#await builds then [build]}<Freshness {build} />{/await}
    <slot />
  </svelte:fragment>
</EvidenceDefaultLayout>

<style>
  :global(aside a.capitalize) {
    text-transform: none;
  }

  :global(aside a[aria-current]) {
    color: hsl(var(--twc-primary));
  }

  :global(article h2.markdown) {
    margin-top: 1.5rem;
  }

  /* In a small window, tables need the room of the list of contents. */
  @media (max-width: 1199px) {
    :global(main + div) {
      display: none;
    }
  }

  @media print {
    :global(html) {
      font-size: 14px;
    }

    :global(div:has(> main)) {
      width: 180mm !important;
    }

    :global(main) {
      margin-top: 0 !important;
      overflow: visible !important;
    }

    :global(article.markdown) {
      padding-bottom: 0;
    }

    :global(article a) {
      color: inherit !important;
    }

    :global(article h2 + p) {
      break-after: avoid;
    }
  }

  @page {
    margin: 16mm 14mm;

    @bottom-right {
      content: counter(page) ' of ' counter(pages);
      font: 8pt sans-serif;
    }
  }
</style>
