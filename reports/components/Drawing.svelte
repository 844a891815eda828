<!-- An ECharts configuration, on the screen or on paper. Evidence would print it as a JPEG. -->
<script>
  import { ECharts } from '@evidence-dev/core-components';
  import { drawn, isPrinting } from './paper.js';

  export let config;
  export let height;
</script>

{#if $isPrinting}
  <div class="mt-1" use:drawn={{ config, height }} />
{:else}
  <ECharts {config} height="{height}px" on:click />
{/if}
