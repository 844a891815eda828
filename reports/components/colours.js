const RED = '#c2331f';
const GREEN = '#12805c';
const AMBER = '#d98a00';
const BLUE = '#2b6cb0';
const GREY = '#7b8491';
const PALE = '#c3c9d1';

/** Red is a loss or an alarm, green a gain, amber a doubt, blue a measurement, grey its context. */
const BY_MEANING = {
  measured: BLUE,
  context: GREY,
  limit: GREY,
  fitted: '#1a2433',
  alarm: RED,
  weather: '#58b3c4',
  Gain: GREEN,
  Loss: RED,
  'No detectable change': '#1a2433',
  Inconclusive: AMBER,
  'Curve shift': AMBER,
  'Losing energy': RED,
  'To be checked': AMBER,
  'Nothing found': BLUE,
  'Not watched': GREY,
  Repair: RED,
  Inspect: AMBER,
  None: GREY,
  'Change found': RED,
  'Blade or controller work': '#7a4bb5',
  'The period after begins': '#7a4bb5',
  Inspection: '#b596dd',
  'Other work': PALE,
  'One method': BLUE,
  'Set aside': GREY,
  Potential: GREY,
  Produced: BLUE,
  Downtime: RED,
  Curtailment: AMBER,
  Icing: '#58b3c4',
  Underperformance: '#7a4bb5',
  Other: GREY,
  Kept: PALE,
  Excluded: AMBER,
  Free: BLUE,
  Valid: BLUE,
  Disturbed: PALE,
  'Left out': PALE,
  'Layout unknown': GREY,
  'Fits this farm': BLUE,
  'Needs more turbines': PALE
};

export const colourOf = (meaning) => (Object.hasOwn(BY_MEANING, meaning) ? BY_MEANING[meaning] : undefined);

/** For series in order, such as years: the later, the darker. */
export function shade(index, count) {
  const along = count > 1 ? index / (count - 1) : 0.6;
  return `hsl(${Math.round(190 + 35 * along)}, 70%, ${Math.round(58 - 40 * along)}%)`;
}
