// A list of periods or levels: given one by one, or as a range.
import * as v from 'valibot';
import { about, fields, whole } from '../base/schema.js';

export function seriesSchema(item: v.GenericSchema<number>, most: number) {
  const range = v.pipe(
    fields({
      from: item,
      to: item,
      count: whole(2, most),
      spacing: v.optional(v.picklist(['linear', 'log']), 'linear'),
    }),
    v.check(({ from, to }) => to > from, '`to` must be above `from`'),
    v.check(({ from, spacing }) => spacing === 'linear' || from > 0, 'a log spacing must start above 0'),
  );
  return about(
    'A list, or { from, to, count, spacing }.',
    v.union([v.pipe(v.array(item), v.minLength(1), v.maxLength(most)), range]),
  );
}

export function listOf(series: v.InferOutput<ReturnType<typeof seriesSchema>>): number[] {
  if (Array.isArray(series)) return series;
  const { from, to, count, spacing } = series;
  const at = (share: number) => (spacing === 'log' ? from * (to / from) ** share : from + (to - from) * share);
  return Array.from({ length: count }, (_, i) => Number(at(i / (count - 1)).toPrecision(12)));
}
