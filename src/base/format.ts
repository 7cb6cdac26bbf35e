/** A number for people: `digits` significant figures at most, with an exponent when very large or small. */
export function formatNumber(value: number | null, digits = 4): string {
  if (value === null) return 'none';
  if (!Number.isFinite(value) || value === 0) return String(value);
  const size = Math.abs(value);
  if (size >= 1e-3 && size < 1e7) return String(Number(value.toPrecision(digits)));
  return Number(value.toPrecision(digits)).toExponential().replace('e+', 'e');
}

/** A whole number with its thousands grouped. */
export function formatCount(count: number): string {
  return String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** `1 record`, `1,200 records` */
export const plural = (count: number, noun: string): string => `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;

/** Any value, short enough to quote in a message. */
export function formatValue(value: unknown): string {
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'object' && value !== null) return 'an object';
  if (typeof value !== 'string') return String(value);
  return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
}

const MOST_NAMES_SHOWN = 30;

/** `R = 136, S = 136.2` */
export function formatPoint(point: Record<string, number>): string {
  const pairs = Object.entries(point).map(([name, value]) => `${name} = ${formatNumber(value, 7)}`);
  return pairs.length > MOST_NAMES_SHOWN ? `${pairs.slice(0, MOST_NAMES_SHOWN).join(', ')}, …` : pairs.join(', ');
}
