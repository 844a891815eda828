<!-- On every page: a warning if these are not the latest build's results. -->
<script>
  import Card from './Card.svelte';

  export let build;
</script>

{#if build.status === 'failed'}
  <Card finding="The latest build failed. These are older results." meaning="alarm">
    They are from {build.published_at} UTC. The build of {build.started_at} UTC stopped with:
    <span class="font-mono text-xs">{build.error ?? 'no message'}</span>
  </Card>
{:else if ['running', 'not_published'].includes(build.status)}
  <Card finding="The latest build has not published. These are older results." meaning="To be checked">
    They are from {build.published_at} UTC. The build of {build.started_at} UTC
    {build.status === 'running' ? 'had not finished when this report was made' : 'ran only in part'}.
  </Card>
{/if}
