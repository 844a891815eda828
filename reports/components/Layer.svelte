<!--
  One query in a <Plot>. `kind` is one of marks.js. `x`, `y`, `low`, `high` and `label` name columns.
  `by` splits the rows into series; without it, `name` stands in the legend. `colour` is a meaning
  from colours.js.
-->
<script>
  import { getContext } from 'svelte';
  import { get } from 'svelte/store';
  import { rowsOf } from './rows.js';

  export let data;

  const layers = getContext('layers');
  const place = get(layers).length;
  layers.update((all) => [...all, {}]);

  $: result = rowsOf(data);
  $: register({ ...$$restProps, ...$result });

  function register(layer) {
    layers.update((all) => all.map((other, index) => (index === place ? layer : other)));
  }
</script>
