<!-- What stands in place of rows: they are on their way, they failed, or there are none. -->
<script>
  export let isLoading = false;
  export let error = undefined;
  export let text = undefined;
</script>

{#if error}
  <p role="alert" class="failure my-3 text-sm text-negative">This part could not be read: {error}</p>
{:else if isLoading}
  <div aria-busy="true" class="my-3 h-6 rounded bg-base-200 animate-pulse" />
{:else if text}
  <p class="gap my-3 rounded border border-dashed border-base-300 p-3 text-sm text-base-content-muted break-inside-avoid">
    {text}
  </p>
{/if}
