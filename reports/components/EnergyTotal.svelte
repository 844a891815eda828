<!-- What was lost, in a few sentences. -->
<script>
  import Card from './Card.svelte';
  import { money, number } from './format.js';

  export let total;

  $: value = total.lost_value == null ? undefined : money(total.lost_value, total.currency);
</script>

<Card finding="{number(total.lost_mwh)} MWh of a potential {number(total.potential_mwh)} were lost" meaning="measured" figure={value}>
  {#if total.potential_mwh > 0}That is {number(total.lost_pct, 1)} %.{/if}
  The data cover {number(total.data_coverage_pct, 1)} % of the time, and the availability in that time was
  {number(total.time_availability_pct, 1)} %.
  {#if total.unvalued_hours >= 1}
    Nothing could value the loss in {number(total.unvalued_hours)} hours, so the true figure is larger.
  {/if}
</Card>
