<!-- Its content, given a query's `rows` and the first of them as `row`, if there are any. -->
<script>
  import Gap from './Gap.svelte';
  import { rowsOf } from './rows.js';

  export let data;
  export let empty = undefined;

  $: result = rowsOf(data);
</script>

{#if $result.rows?.length}
  <slot rows={$result.rows} row={$result.rows[0]} />
{:else}
  <Gap isLoading={!$result.rows} error={$result.error} text={empty} />
{/if}
