<!-- A chart of the <Layer>s inside it. Evidence's own charts would read names as HTML. -->
<script>
  import { goto } from '$app/navigation';
  import { addBasePath } from '@evidence-dev/sdk/utils/svelte';
  import { setContext } from 'svelte';
  import { writable } from 'svelte/store';
  import Drawing from './Drawing.svelte';
  import Figure from './Figure.svelte';
  import Gap from './Gap.svelte';
  import { isPrinting, PAPER_PIXELS } from './paper.js';
  import { categoryCount, configure, groupsOf } from './plot.js';

  export let xTitle = undefined;
  export let yTitle = undefined;
  export let xType = 'value';
  export let yType = 'value';
  export let yFrom = 'zero';
  export let tight = false;
  export let isCompass = false;
  export let map = false;
  export let height = 260;
  export let read;
  export let empty = undefined;

  const registered = writable([]);
  setContext('layers', registered);

  $: rowPixels = (count) => (count > 20 ? 15 : $isPrinting ? 20 : 30);

  let screenWidth;
  $: width = $isPrinting ? PAPER_PIXELS : screenWidth;
  $: layers = $registered;
  $: error = layers.find((layer) => layer.error)?.error;
  $: isLoaded = layers.length > 0 && layers.every((layer) => layer.rows);
  $: groups = isLoaded ? layers.flatMap(groupsOf) : [];
  $: legend = [...new Map(groups.filter((g) => g.name && g.kind !== 'steps').map((g) => [g.name, g.colour]))];
  $: pixels = isLoaded && yType === 'category' ? 64 + rowPixels(categoryCount(layers)) * categoryCount(layers) : height;
  $: options = { xTitle, xType, yType, yFrom, tight, isCompass, map, width, height: pixels };
</script>

<slot />
<div bind:clientWidth={screenWidth}>
  {#if !isLoaded || !width}
    <Gap isLoading {error} />
  {:else if groups.every((group) => group.kind === 'flags')}
    <Gap text={empty} />
  {:else}
    <Figure title={yTitle} {legend} {read}>
      <Drawing
        config={configure(layers, groups, options)}
        height={pixels}
        on:click={({ detail }) => detail.data?.link && goto(addBasePath(detail.data.link))}
      />
    </Figure>
  {/if}
</div>
