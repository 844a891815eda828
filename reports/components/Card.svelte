<!-- A finding: its subject, what was found, a figure, and the grounds. -->
<script>
  import { addBasePath } from '@evidence-dev/sdk/utils/svelte';
  import { colourOf } from './colours.js';

  export let subject = undefined;
  export let link = undefined;
  export let finding;
  export let meaning = finding;
  export let figure = undefined;
</script>

<section class="card my-3 rounded bg-base-200 border-l-4 px-4 py-3 break-inside-avoid" style:border-color={colourOf(meaning)}>
  <div class="flex flex-wrap items-baseline gap-x-3">
    {#if subject && link}
      <a href={addBasePath(link)} class="font-semibold text-primary underline break-all">{subject}</a>
    {:else if subject}
      <span class="font-semibold break-all">{subject}</span>
    {/if}
    <span class="finding font-semibold mr-auto">{finding}</span>
    {#if figure}<span class="figure font-semibold tabular-nums">{figure}</span>{/if}
  </div>
  <div class="mt-1 text-sm break-words"><slot /></div>
</section>
