<script>
  import '@evidence-dev/tailwind/fonts.css';
  import '../app.css';
  import { EvidenceDefaultLayout } from '@evidence-dev/core-components';
  import Freshness from '../components/Freshness.svelte';

  export let data;

  const builds = data.__db.query('select * from results.latest_build');
</script>

<EvidenceDefaultLayout
  {data}
  title="Bladewatch"
  homePageName="Farm"
  builtWithEvidence={false}
  neverShowQueries
  hideBreadcrumbs
>
  <svelte:fragment slot="content">
    {#await builds then [build]}<Freshness {build} />{/await}
    <slot />
  </svelte:fragment>
</EvidenceDefaultLayout>
