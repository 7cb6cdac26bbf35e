import { GRAVITY } from './ground-motion.js';

/** The size of each unit of acceleration, in m/s². */
export const UNIT_SIZES = {
  g: GRAVITY,
  'm/s2': 1,
  'cm/s2': 0.01,
  gal: 0.01,
  'mm/s2': 0.001,
  'in/s2': 0.0254,
  'ft/s2': 0.3048,
  mg: GRAVITY / 1000,
  '%g': GRAVITY / 100,
  'g/10': GRAVITY / 10,
} as const;
export type AccelerationUnit = keyof typeof UNIT_SIZES;

const SECOND = '(?:sec|sn|s)';
const PER_SECOND_SQUARED = new RegExp(
  `(?<![a-zµμ])(mm|cm|m|in|inch(?:es)?|ft)(?:\\s*/\\s*${SECOND}(?:\\s*/\\s*${SECOND}|(?:\\^|\\*\\*)?2|s)|[ .·_]?s\\^?-2|_s2)(?![a-z0-9])`,
  'g',
);
// A lone "g" could be anything, so it counts only in brackets or after a word that announces a unit.
const NAMED = /(?:[([]\s*|\b(?:units?(?: are| of)?|in|acc[a-z]*\.?)[\s:=_,]+)(gal|mg|% ?g|g\/10|g)(?:'?s)?(?![\w/*-])/g;

/** The distinct units of acceleration that a piece of header names. */
export function unitsIn(text: string): AccelerationUnit[] {
  const lower = text.normalize('NFKC').replaceAll('−', '-').toLowerCase();
  const lengths = [...lower.matchAll(PER_SECOND_SQUARED)].map(([, length]) => `${length.slice(0, 2)}/s2`);
  const names = [...lower.matchAll(NAMED)].map(([, name]) => (name === 'gal' ? 'cm/s2' : name.replace(' ', '')));
  return [...new Set([...lengths, ...names])] as AccelerationUnit[];
}

/** The unit that a piece of header names, if it names just one. */
export function unitIn(text: string): AccelerationUnit | undefined {
  const units = unitsIn(text);
  return units.length === 1 ? units[0] : undefined;
}
