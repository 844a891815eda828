<!-- A table of the <Column>s inside it. Evidence's own download would let text become formulas. -->
<script>
  import { DataTable, DownloadData } from '@evidence-dev/core-components';
  import { csvCell } from './format.js';
  import Rows from './Rows.svelte';

  export let data;
  export let empty = undefined;
  export let isProse = false;

  const isShown = ([name]) => !/(link|_key)$/.test(name);
  const forCsv = (row) =>
    Object.fromEntries(Object.entries(row).filter(isShown).map(([name, value]) => [name, csvCell(value)]));
</script>

<Rows {data} {empty} let:rows>
  <div class="listing" class:stacked={isProse}>
    <DataTable {data} rows={15} downloadable={false} wrapTitles={true}><slot /></DataTable>
    <div class="-mt-4 mb-5 text-xs print:hidden">
      <DownloadData data={rows.map(forCsv)} queryID={data.id} text="Download CSV" />
    </div>
  </div>
</Rows>

<style>
  .listing :global(th) {
    min-width: 5rem;
  }

  .listing :global(td[style*='white-space: normal']) {
    min-width: 15rem;
    overflow-wrap: anywhere;
  }

  /* On a phone, figures scroll sideways, but a sentence goes on a line of its own. */
  @media (max-width: 640px) {
    .stacked :global(thead) {
      display: none;
    }

    .stacked :global(tr) {
      display: flex;
      flex-wrap: wrap;
      padding: 0.25rem 0;
      font-weight: 600;
    }

    .stacked :global(td[style*='white-space: normal']) {
      flex-basis: 100%;
      padding-left: 3px;
      font-weight: 400;
    }
  }
</style>
