<script>
  import Card from './Card.svelte';
  import { number, signed } from './format.js';

  export let row;
  export let subject = undefined;
  export let link = undefined;

  $: figure = row.uplift_pct == null ? undefined : `${signed(row.uplift_pct)} % (${row.interval_text})`;
</script>

<Card {subject} {link} finding={row.verdict} {figure}>
  {row.explanation}
  {#if row.annual_value != null && ['Gain', 'Loss'].includes(row.verdict)}
    At the price given, the change is worth {number(row.annual_value)} {row.currency ?? ''} a year.
  {/if}
</Card>
