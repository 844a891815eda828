/** A number with thousands separators. A value that rounds to zero has no minus. */
export function number(value, digits = 0, signDisplay = 'negative') {
  return value?.toLocaleString('en-GB', {
    minimumFractionDigits: digits,
    maximumFractionDigits: digits,
    signDisplay
  });
}

export const signed = (value, digits = 1) => number(value, digits, 'exceptZero');

export const money = (value, currency) => [number(value), currency].filter(Boolean).join(' ');

/** A forecast's sum of money, without the digits that mean nothing. */
export const roughly = (value, currency) => money(Number(value.toPrecision(2)), currency);

export const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? '' : 's'}`;

/** Any value of a chart, for its tooltip. */
export function brief(value) {
  if (typeof value !== 'number') return value;
  return Math.abs(value) >= 100 ? number(value) : String(Number(value.toPrecision(3)));
}

/** Spreadsheets run text that begins like a formula, unless an apostrophe comes first. */
export function csvCell(value) {
  return typeof value === 'string' && /^\s*[=+\-@]|^[\t\r]/.test(value) ? `'${value}` : (value ?? '');
}
