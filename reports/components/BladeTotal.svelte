<!-- The blade plan, in a few sentences. -->
<script>
  import Card from './Card.svelte';
  import { counted, money, number, roughly } from './format.js';

  export let total;
  export let link = undefined;

  $: work = [
    total.repair_count && `repair ${counted(total.repair_count, 'turbine')}`,
    total.inspect_count && `inspect ${counted(total.inspect_count, 'turbine')}`
  ].filter(Boolean);
  $: isPriced = total.annual_loss_value != null;
  $: lost = isPriced ? roughly(total.annual_loss_value, total.currency) : `${number(total.annual_loss_mwh)} MWh`;
</script>

{#if total.annual_loss_mwh == null}
  <Card finding="No turbine's blades can be judged yet" meaning="Not watched" />
{:else}
  <Card
    subject={link && 'Blade plan'}
    {link}
    finding={work.length ? `Next: ${work.join(', ')}` : 'No blade work is due'}
    meaning={total.repair_count ? 'Repair' : total.inspect_count ? 'Inspect' : 'Nothing found'}
    figure={total.worn_count ? `${lost} a year` : undefined}
  >
    {#if total.worn_count}
      Worn blades probably cost energy on {counted(total.worn_count, 'turbine')}: about {number(total.annual_loss_mwh)} MWh a year in all.
    {:else}
      No turbine's blades are likely to have lost over 1 %.
    {/if}
    {#if total.repair_value != null}
      The repairs cost {money(total.repair_cost, total.currency)} with their downtime, and are expected to return about
      {roughly(total.repair_value, total.currency)} more than that. Putting them off for a year costs
      {roughly(total.waiting_cost, total.currency)}.
    {:else if !total.has_costs}
      With a price and the cost of a blade repair in farm.yml, the plan says what a repair is worth.
    {/if}
  </Card>
{/if}
