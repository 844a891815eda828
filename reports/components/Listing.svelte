<!-- A table of the <Column>s inside it. Evidence's own download would let text become formulas. -->
<script>
  import { DataTable, DownloadData } from '@evidence-dev/core-components';
  import { afterUpdate } from 'svelte';
  import { fit, fitted } from './fitting.js';
  import { csvCell } from './format.js';
  import { isPrinting, PAPER_PIXELS } from './paper.js';
  import Rows from './Rows.svelte';

  export let data;
  export let empty = undefined;
  export let isProse = false;

  const SCREEN_ROWS = 15;

  let listing;
  // Bound only so that a new width is an update.
  let width;
  afterUpdate(() => listing && fit(listing));

  const isShown = ([name]) => !/(link|_key)$/.test(name);
  const forCsv = (row) =>
    Object.fromEntries(Object.entries(row).filter(isShown).map(([name, value]) => [name, csvCell(value)]));
</script>

<Rows {data} {empty} let:rows>
  <div
    class="listing"
    class:stacked={isProse}
    class:printed={$isPrinting}
    class:short={rows.length <= SCREEN_ROWS}
    style:width={$isPrinting ? `${PAPER_PIXELS}px` : undefined}
    bind:clientWidth={width}
    bind:this={listing}
    use:fitted
  >
    <DataTable {data} rows={$isPrinting ? rows.length : SCREEN_ROWS} downloadable={false} wrapTitles={true}><slot /></DataTable>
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

  /* The fits of fitting.js. Each gives up more than the one before. */
  @media print, (min-width: 641px) {
    .listing:global(:not([data-fit='roomy']) th) {
      min-width: 0;
    }

    .listing:global(:not([data-fit='roomy']) td[style*='white-space: normal']) {
      min-width: 10rem;
    }

    .listing:global([data-fit='wrapped'] td[data-long]) {
      min-width: 7rem;
      white-space: normal !important;
      overflow-wrap: anywhere;
    }

    .listing:global([data-fit='broken'] :is(th, td)) {
      min-width: 0 !important;
      white-space: normal !important;
      overflow-wrap: anywhere;
    }
  }

  .printed :global(.table-container) {
    margin-bottom: 1rem;
    font-size: 8.5pt;
  }

  .printed :global(.table-footer) {
    display: none;
  }

  .printed.short,
  .printed :global(tr) {
    break-inside: avoid;
  }

  /* On a phone, figures scroll sideways, but a sentence goes on a line of its own. */
  @media screen and (max-width: 640px) {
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
