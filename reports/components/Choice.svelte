<!-- A dropdown that keeps the order of its rows, and starts on the first. -->
<script>
  import { Dropdown, DropdownOption } from '@evidence-dev/core-components';

  export let name;
  export let title;
  export let rows;
  export let value;
  export let label;
  export let start = rows[0][value];
</script>

<Dropdown {name} {title} defaultValue={start}>
  {#each rows as row, idx}
    <DropdownOption value={row[value]} valueLabel={row[label]} {idx} />
  {/each}
</Dropdown>
