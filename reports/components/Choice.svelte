<!-- A dropdown that sets `inputs[name]`. Evidence's own neither keeps nor searches a given order. -->
<script>
  import { getInputContext } from '@evidence-dev/sdk/utils/svelte';

  export let name;
  export let title;
  export let rows;
  export let value = 'value';
  export let label = 'label';
  export let start = rows[0][value];

  const inputs = getInputContext();
  let chosen = start;

  function choose(key) {
    inputs.update((all) => Object.assign(all, { [name]: { value: key } }));
  }

  $: choose(chosen);
</script>

<label class="my-2 mr-3 inline-flex max-w-full items-center gap-2 text-sm print:flex print:break-after-avoid">
  <span class="whitespace-nowrap text-base-content-muted">{title}</span>
  <select bind:value={chosen} aria-label={title} style="appearance: auto" class="min-w-0 rounded border border-base-300 bg-base-100 px-2 py-1.5 print:hidden">
    {#each rows as row}<option value={row[value]}>{row[label]}</option>{/each}
  </select>
  <b class="hidden min-w-0 break-words print:inline">{rows.find((row) => row[value] === chosen)?.[label] ?? ''}</b>
</label>
