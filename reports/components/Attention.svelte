<script>
  import Card from './Card.svelte';
  import { money, number } from './format.js';

  export let rows;
  export let isOwnPage = false;

  function energy({ kind, annual_loss_mwh: best, annual_loss_lower_mwh: low, annual_loss_upper_mwh: high }) {
    if (best != null && kind === 'unlogged_limit') return `${number(best)} MWh within a year`;
    if (best != null) return `${number(best)} MWh a year (${number(low)} to ${number(high)})`;
    return high == null ? undefined : `Up to ${number(high)} MWh a year`;
  }

  const worth = (row) => row.annual_loss_value != null && money(row.annual_loss_value, row.currency);
</script>

{#each rows as row}
  <Card
    subject={isOwnPage ? undefined : row.turbine_id}
    link={row.link}
    finding={row.headline}
    meaning={row.is_established && ['loss', 'unlogged_limit'].includes(row.kind) ? 'Losing energy' : 'To be checked'}
    figure={worth(row) ? `${worth(row)}: ${energy(row)}` : energy(row)}
  >
    {#if row.study_id}Study {row.study_id}.{/if}
    {row.explanation} <b>{row.next_step}</b>
  </Card>
{/each}
