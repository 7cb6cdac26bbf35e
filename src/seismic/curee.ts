// The CUREE basic loading history for ordinary ground motions (Krawinkler and others 2000).
import * as v from 'valibot';
import { about, between, fields, positive } from '../base/schema.js';

export const cureeSchema = fields({
  type: v.literal('curee'),
  reference: about('The reference displacement Δ.', positive),
  upTo: v.optional(about('The largest primary cycle, over Δ. Beyond 1 they rise by 0.5.', between(0.075, 100)), 1),
});

const INITIATION = { amplitude: 0.05, cycles: 6 };
const TRAILING_SHARE = 0.75;
/** Primary amplitudes over Δ, each with its number of trailing cycles. */
const PRIMARIES = [
  [0.075, 6],
  [0.1, 6],
  [0.2, 3],
  [0.3, 3],
  [0.4, 2],
  [0.7, 2],
  [1, 2],
];
const LATER = { rise: 0.5, trailing: 2 };

/** The turning points, ending at zero. */
export function cureePath({ reference, upTo }: v.InferOutput<typeof cureeSchema>): number[] {
  const later = Array.from({ length: Math.max(0, Math.floor((upTo - 1) / LATER.rise)) }, (_, i) => [
    1 + LATER.rise * (i + 1),
    LATER.trailing,
  ]);
  const amplitudes = [...PRIMARIES, ...later]
    .filter(([primary]) => primary <= upTo)
    .flatMap(([primary, trailing]): number[] => [primary, ...Array(trailing).fill(TRAILING_SHARE * primary)]);
  const cycles: number[] = [...Array(INITIATION.cycles).fill(INITIATION.amplitude), ...amplitudes];
  return [...cycles.flatMap((amplitude) => [amplitude * reference, -amplitude * reference]), 0];
}
