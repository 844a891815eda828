// From a plot's layers and their rows to an ECharts configuration.

import { colourOf, shade } from './colours.js';
import { brief, number } from './format.js';
import { MARKS } from './marks.js';
import { tooltip } from './tooltip.js';

const MARGINS = { right: 18, top: 24, bottom: 46, containLabel: false };
const NUMBER_WIDTH = 50;

/** A layer's rows that can be drawn, as one group for each entry of the legend. */
export function groupsOf(layer) {
  const needed = [layer.x, layer.y, layer.kind === 'band' || layer.wide ? layer.low : undefined];
  const rows = layer.rows.filter((row) => needed.every((name) => !name || row[name] != null));
  const nameOf = (row) => (layer.by ? row[layer.by] : layer.name);
  const names = [...new Set(rows.map(nameOf))];
  return names.map((name, index) => ({
    ...layer,
    name,
    colour: colourOf(layer.colour ?? name) ?? shade(index, names.length),
    rows: rows.filter((row) => nameOf(row) === name)
  }));
}

function tipOf(row, { x, y, low, high, label, name, flat, kind, wide, reach }) {
  const [place, value] = flat ? [y, x] : [x, y];
  if (kind === 'steps') return `${name} · ${brief(row[label])}`;
  const range = low && row[low] != null ? `${brief(row[low])} to ${brief(row[high])}` : undefined;
  const figure = kind === 'cells' ? `${row[x]}: ${number(row[high], reach ? 1 : 0)} %` : brief(row[value]);
  const parts = [name, row[label], brief(row[place]), wide ? undefined : figure, range];
  return [...new Set(parts)].filter((part) => part != null).join(' · ');
}

/** Rows of categories keep the order of their query. */
function categoriesOf(layers, axis) {
  return [...new Set(layers.flatMap((layer) => layer.rows.map((row) => row[layer[axis]])))];
}

/** Equal metres per pixel both ways, for a map. */
function mapRanges(groups, width, height) {
  const spans = ['x', 'y'].map((axis) => {
    const values = groups.flatMap((group) => group.rows.map((row) => row[group[axis]]));
    return [Math.min(...values), Math.max(...values)];
  });
  const pixels = [width - NUMBER_WIDTH - MARGINS.right, height - MARGINS.top - MARGINS.bottom];
  const scale = Math.max(...spans.map(([low, high], i) => (1.3 * (high - low) + 200) / pixels[i]));
  return spans.map(([low, high], i) => ({
    min: (low + high - scale * pixels[i]) / 2,
    max: (low + high + scale * pixels[i]) / 2
  }));
}

/** A waterfall's steps would vanish beside its totals, so its axis starts a little below them. */
function stepRange(groups) {
  const values = groups.flatMap((group) => group.rows.map((row) => row[group.x]));
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const room = Math.max((high - low) / 2, Math.abs(high) / 100) || 1;
  return { min: low - room, max: high + room / 10, axisLabel: { hideOverlap: true, showMinLabel: false, showMaxLabel: false } };
}

/** What each axis spans, where that is not ECharts' own choice. */
function rangesOf(groups, { map, tight, isCompass, width, height }) {
  if (map) return mapRanges(groups, width, height);
  if (groups[0].kind === 'steps') return [stepRange(groups), {}];
  if (isCompass) return [{ min: 0, max: 360, interval: 90 }, {}];
  return tight ? [{ min: 'dataMin' }, { min: 'dataMin' }] : [{}, {}];
}

/** Shares from 0 to 100, or changes of up to `reach` either way. */
function cellColours({ reach }) {
  const pale = '#f4f6f8';
  const color = reach ? [colourOf('Loss'), pale, colourOf('Gain')] : [pale, colourOf('measured')];
  return { show: false, min: reach ? -reach : 0, max: reach ?? 100, inRange: { color } };
}

export function configure(layers, groups, options) {
  const { xTitle, xType, yType, yFrom, map, tight, width } = options;
  const flat = yType === 'category';
  const xs = xType === 'category' ? categoriesOf(layers, 'x').sort() : undefined;
  const ys = flat ? categoriesOf(layers, 'y') : undefined;
  const series = groups.map((group) => {
    const spec = { ...group, flat };
    const data = group.rows.map((row) => ({
      x: xs ? xs.indexOf(row[group.x]) : row[group.x],
      y: ys ? ys.indexOf(row[group.y]) : row[group.y],
      low: row[group.low],
      high: row[group.high],
      name: row[group.label],
      link: row.link,
      tip: tipOf(row, spec)
    }));
    return MARKS[group.kind](data, spec);
  });
  const [across, up] = rangesOf(groups, options);
  const isCells = groups[0].kind === 'cells';
  const ends = map || tight ? { showMinLabel: false, showMaxLabel: !map } : {};
  const zeroLine = { show: !map && !isCells, onZero: true, lineStyle: { color: '#7b8491' } };
  const left = flat ? Math.min(0.42 * width, 20 + 7 * Math.max(...ys.map((y) => y.length))) : NUMBER_WIDTH;
  return {
    animation: false,
    grid: { ...MARGINS, left, bottom: xTitle ? MARGINS.bottom : 26 },
    legend: { show: false },
    tooltip: tooltip(xType === 'time' ? 'axis' : 'item'),
    visualMap: isCells ? cellColours(groups[0]) : undefined,
    xAxis: {
      type: xType,
      data: xs,
      name: xTitle,
      nameLocation: 'middle',
      nameGap: 28,
      splitNumber: width < 500 ? 4 : 6,
      splitLine: { show: xType === 'value' },
      axisLine: flat ? { show: false } : zeroLine,
      axisTick: { show: false },
      axisLabel: { hideOverlap: true, ...ends },
      ...across
    },
    yAxis: {
      type: yType,
      data: ys,
      inverse: flat,
      scale: yFrom === 'data',
      splitLine: { show: !flat },
      axisLine: flat ? zeroLine : { show: false },
      axisTick: { show: false },
      axisLabel: flat ? { interval: 0, width: left - 12, overflow: 'break' } : ends,
      ...up
    },
    series
  };
}

export const categoryCount = (layers) => categoriesOf(layers, 'y').length;
