// Each kind of layer, as the ECharts series that draw it. A datum is {x, y, low, high, tip, link}.

import { number } from './format.js';

const DAY_MS = 86_400_000;

/** Split where the data pause for longer than `gapDays`, so that no line bridges a gap. */
function stretches(data, gapDays) {
  const found = [];
  data.forEach((datum, index) => {
    const pause = index && gapDays && Date.parse(datum.x) - Date.parse(data[index - 1].x);
    if (!index || pause > gapDays * DAY_MS) found.push([]);
    found.at(-1).push(datum);
  });
  return found;
}

const item = ({ x, y, tip, link }) => ({ value: [x, y], tip, link });

const line = (data, { colour, gapDays, thin }) => ({
  type: 'line',
  data: stretches(data, gapDays).flatMap((part) => [...part.map(item), [part.at(-1).x, null]]),
  color: colour,
  lineStyle: { width: thin ? 1 : 2 },
  symbol: 'circle',
  symbolSize: 4,
  showSymbol: data.length < 60,
  z: 4
});

const points = (data, { colour, size = 7, jitter, labelled }) => ({
  type: 'scatter',
  data: data.map((datum, index) => ({
    ...item(datum),
    symbolOffset: jitter ? [0, ((index * 5) % 13) - 6] : undefined
  })),
  color: colour,
  symbolSize: size,
  progressive: 0,
  itemStyle: { opacity: size > 7 ? 1 : 0.7, borderWidth: 0 },
  label: { show: labelled, position: 'top', formatter: ({ dataIndex }) => data[dataIndex].name },
  labelLayout: { hideOverlap: true },
  z: size > 7 ? 5 : 3
});

const bars = (data, { colour, by }) => ({
  type: 'bar',
  data: data.map(item),
  color: colour,
  barMaxWidth: 22,
  stack: by
});

/** A waterfall: a flat bar from `high`, or from the axis, to the value, with `name` as its size. */
const steps = (data, { colour }) => ({
  type: 'custom',
  data: data.map(({ x, y, tip }) => ({ value: [x, y], tip })),
  encode: { x: 0, y: 1 },
  color: colour,
  renderItem: ({ dataIndex, coordSys }, api) => {
    const { x, y, high, name } = data[dataIndex];
    const [end, middle] = api.coord([x, y]);
    const start = high == null ? coordSys.x : api.coord([high, y])[0];
    const [left, width] = [Math.min(start, end), Math.max(Math.abs(end - start), 1)];
    const label = { text: number(name), y: middle, verticalAlign: 'middle', fontSize: 12 };
    const place = high == null ? { x: left + 5, fill: '#fff' } : { x: left - 5, align: 'right', fill: colour };
    return {
      type: 'group',
      children: [
        { type: 'rect', shape: { x: left, y: middle - 11, width, height: 22 }, style: { fill: colour } },
        { type: 'text', style: { ...label, ...place } }
      ]
    };
  }
});

const band = (data, { colour, gapDays }) => ({
  type: 'custom',
  data: data.map(({ x, low, high, tip }) => ({ value: [x, low, high], tip })),
  encode: { x: 0, y: [1, 2] },
  color: colour,
  clip: true,
  progressive: 0,
  silent: true,
  z: 1,
  renderItem: ({ dataIndex }, api) => ({
    type: 'group',
    children: (dataIndex ? [] : stretches(data, gapDays)).map((part) => ({
      type: 'polygon',
      style: { fill: colour, opacity: 0.2 },
      shape: {
        points: [
          ...part.map(({ x, low }) => api.coord([x, low])),
          ...part.map(({ x, high }) => api.coord([x, high])).reverse()
        ]
      }
    }))
  })
});

/** A bar from low to high, with a dot at the value. It lies flat if the rows are categories. */
const intervals = (data, { colour, flat, wide }) => ({
  type: 'custom',
  data: data.map(({ x, y, low, high, tip, link }) => ({ value: [x, y, low, high], tip, link })),
  encode: flat ? { x: [0, 2, 3], y: 1 } : { x: 0, y: [1, 2, 3] },
  color: colour,
  z: wide ? 1 : 4,
  renderItem: ({ dataIndex }, api) => {
    const { x, y, low, high } = data[dataIndex];
    const [[x1, y1], [x2, y2]] = [low, high].map((end) => api.coord(flat ? [end, y] : [x, end]));
    const [cx, cy] = api.coord([x, y]);
    const style = { stroke: colour, lineWidth: wide ? 20 : 2, opacity: wide ? 0.25 : 1 };
    return {
      type: 'group',
      children: [
        low != null && { type: 'line', shape: { x1, y1, x2, y2 }, style },
        !wide && { type: 'circle', shape: { cx, cy, r: flat ? 5 : 3 }, style: { fill: colour } }
      ].filter(Boolean)
    };
  }
});

const LASTING = ['Change found', 'Blade or controller work', 'The period after begins'];

/** A flag above a date. What may have a lasting effect also has a line down the chart. */
const flags = (data, { colour, name }) => ({
  type: 'custom',
  data: data.map(({ x, tip }) => ({ value: [x], tip })),
  encode: { x: 0 },
  color: colour,
  z: LASTING.includes(name) ? 6 : 2,
  renderItem: ({ dataIndex, coordSys: { y, height } }, api) => {
    const [x] = api.coord([data[dataIndex].x, 0]);
    // A change often falls on the day of some work, so its flag flies higher.
    const tip = name === 'Change found' ? y - 11 : y;
    const flag = [[x - 5, tip - 10], [x + 5, tip - 10], [x, tip]];
    const shape = { x1: x, x2: x, y1: tip, y2: y + (LASTING.includes(name) ? height : 0) };
    return {
      type: 'group',
      children: [
        { type: 'polygon', shape: { points: flag }, style: { fill: colour } },
        { type: 'line', shape, style: { stroke: colour, lineDash: [4, 3] } }
      ]
    };
  }
});

const cells = (data) => ({
  type: 'heatmap',
  data: data.map(({ x, y, high, tip, link }) => ({ value: [x, y, high], tip, link })),
  progressive: 0,
  itemStyle: { borderColor: '#fff', borderWidth: 0.5 }
});

export const MARKS = { line, points, bars, steps, band, intervals, flags, cells };
