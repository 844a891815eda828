<!-- The sentences about the farm as a whole, by `topic`. -->
<script>
  import Card from './Card.svelte';
  import { counted, number } from './format.js';

  export let farm;
  export let topic;
</script>

{#if topic === 'watch' && !farm.watched_count}
  <Card finding="No turbine is watched for changes" meaning="Not watched">{farm.unwatched_reason}</Card>
{:else if topic === 'watch'}
  <Card
    finding={farm.item_count ? 'Nothing else was found' : 'Nothing needs attention'}
    meaning="Nothing found"
  >
    {farm.watched_count} of {counted(farm.turbine_count, 'turbine')} are watched. On a typical one, a
    sudden loss of {number(farm.detectable_pct, 1)} % would be noticed within two months. A smaller or
    slower loss can pass unseen.
  </Card>
{:else}
  <Card finding="{number(farm.normal_pct)} % of the records are normal operation" meaning="measured">
    There are {counted(farm.record_count, 'record')} of ten minutes. Of
    {counted(farm.rows_read, 'row')} read, {farm.rows_set_aside ? number(farm.rows_set_aside) : 'none'} had to be set aside as unusable. The
    build ran {counted(farm.check_count, 'check')}, with {counted(farm.warning_count, 'warning')},
    and has {counted(farm.finding_count, 'finding')} about the data.
  </Card>
{/if}
