<!-- Whose study this is and what made it, for a reader who has only this page. -->
<script>
  export let build;
</script>

<p class="flex flex-wrap items-baseline justify-between gap-x-4 text-sm text-base-content-muted">
  <span class="min-w-0 break-words">
    A study of {build.farm_name}, by Bladewatch {build.bladewatch_version}. Results of {build.published_at} UTC.
  </span>
  <button class="text-primary underline print:hidden" on:click={() => window.print()}>Print or save as PDF</button>
</p>
