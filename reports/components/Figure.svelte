<!-- The frame of a chart: what its upright axis shows, its legend, and how to read it. -->
<script>
  export let title = undefined;
  export let legend = [];
  export let read;
</script>

<figure class="mt-3 mb-6 break-inside-avoid">
  <div class="flex flex-wrap gap-x-4 gap-y-1 text-xs">
    {#if title}<span class="font-semibold mr-auto">{title}</span>{/if}
    <span class="flex flex-wrap gap-x-4">
      {#each legend as [name, colour]}
        <span>
          <span class="inline-block w-2.5 h-2.5 rounded-sm" style:background={colour} />
          {name}
        </span>
      {/each}
    </span>
  </div>
  <slot />
  <figcaption class="text-xs text-base-content-muted">{read}</figcaption>
</figure>
