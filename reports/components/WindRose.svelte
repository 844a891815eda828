<script>
  import { colourOf } from './colours.js';
  import Drawing from './Drawing.svelte';
  import Figure from './Figure.svelte';
  import { number } from './format.js';
  import { tooltip } from './tooltip.js';

  export let rows;
  export let read;

  const DIRECTIONS = Array.from({ length: 36 }, (_, index) => 10 * index);
  const COMPASS = { 0: 'N', 90: 'E', 180: 'S', 270: 'W' };

  function petal(sector, direction) {
    const row = rows.find((row) => row.sector === sector && row.direction_deg === direction);
    const value = row?.frequency_pct ?? 0;
    return { value, tip: `${sector} · ${direction}° · ${number(value, 1)} %` };
  }

  $: sectors = [...new Set(rows.map((row) => row.sector))];
  $: config = {
    legend: { show: false },
    tooltip: tooltip('item'),
    polar: { radius: '80%' },
    angleAxis: {
      type: 'category',
      data: DIRECTIONS,
      startAngle: 95,
      axisTick: { show: false },
      axisLabel: { interval: 2, formatter: (direction) => COMPASS[direction] ?? `${direction}°` }
    },
    radiusAxis: { splitNumber: 3, z: 5, axisLabel: { formatter: '{value} %', showMinLabel: false } },
    series: sectors.map((sector) => ({
      type: 'bar',
      coordinateSystem: 'polar',
      stack: 'all',
      color: colourOf(sector),
      data: DIRECTIONS.map((direction) => petal(sector, direction))
    }))
  };
</script>

<Figure title="Share of the time, %" legend={sectors.map((name) => [name, colourOf(name)])} {read}>
  <Drawing {config} height={320} />
</Figure>
