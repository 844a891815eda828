<!-- A title from the data, on the page and in the browser's tab. -->
<script>
  export let text;
</script>

<svelte:head><title>{text}</title></svelte:head>
<h1 class="title break-words">{text}</h1>
