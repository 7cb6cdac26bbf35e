// Subset simulation as a method: its options, its warnings, and a check that does not rely on the slope of g.
import * as v from 'valibot';
import { InputError } from '../base/errors.js';
import { formatCount, formatNumber } from '../base/format.js';
import { about, between, whole } from '../base/schema.js';
import type { LimitState } from './limit-state.js';
import { type Analysis, analyse, type Method, type MethodOptions, type OptionsOf, type ResultOf } from './method.js';
import { explore } from './rare/explore.js';
import { type DescendedProbability, type Descent, descend, type Level } from './rare/levels.js';
import { Walker } from './rare/walker.js';
import type { Estimate } from './result.js';
import { warnOfNaN } from './sampling/estimate.js';
import { onNaNField } from './sampling/sample.js';
import { type Checked, checkApart, checkOption, isWorthChecking, warnOfDisagreement } from './self-check.js';

const options = {
  samplesPerLevel: v.optional(about('10,000 by default, or 1,000 for a costly model.', whole(20, 1e7))),
  levelProbability: v.optional(about('The share of each level that makes the next.', between(0.01, 0.5)), 0.1),
  maxLevels: v.optional(whole(1, 300), 25),
  onNaN: onNaNField,
  ...checkOption,
};

export interface SubsetEstimate extends Estimate, DescendedProbability, Checked {
  cov: number | null;
  ci95: [low: number, high: number];
  seed: number;
  levels: Level[];
  /** The points that `onNaN` counted as failed or safe. */
  nanCount?: number;
}

/** Variables times samples. A level and the next are in memory together. */
const MOST_VALUES = 1e8;
/** With fewer independent ancestors than this, the error estimate is itself too uncertain. */
const FEWEST_ANCESTORS = 10;
const SUBSET_STREAM = 500;

function warnOfDoubts(limitState: LimitState, { probabilities: [{ pf, ancestors }], levels, ending }: Descent): void {
  const last = levels.at(-2);
  const where = last
    ? ` below g = ${formatNumber(last.threshold)} (probability ${formatNumber(last.probability, 2)})`
    : '';
  if (ending === 'flat')
    limitState.warn('not-converged', `g is flat${where}, so the levels cannot narrow. Use the method "auto".`);
  if (ending === 'too-many-levels')
    limitState.warn(
      'not-converged',
      `The levels ran out${where}. g may never reach zero; if it does, raise maxLevels.`,
    );
  if (pf === 0) limitState.warn('no-failures', 'No sample failed: pf is not zero, only below the upper end of ci95.');
  else if (ancestors < FEWEST_ANCESTORS) {
    limitState.warn(
      'few-ancestors',
      `The failures descend from only about ${Math.round(ancestors)} independent samples, so neither pf nor ci95 can be trusted. Raise samplesPerLevel, or use the method "auto".`,
    );
  }
}

/** The levels follow the slope of g, and say nothing of a region that it leads away from. */
async function check(limitState: LimitState, found: Estimate, { seed, onNaN }: MethodOptions<typeof options>) {
  const effort = Math.max(10_000, Math.min(30_000, limitState.calls / 2));
  const { rough } = await explore({ limitState, countSafe: false, onNaN }, { effort, seed, useLevels: false });
  // In many dimensions the check may be the poorer of the two.
  if (!rough?.cov || rough.cov > 0.2) return undefined;
  // It may also miss a region, so only a larger pf counts against the levels.
  if (Math.log(rough.pf / found.pf) > 3 * Math.hypot(rough.cov, found.cov ?? 0))
    warnOfDisagreement(limitState, rough, found);
  return rough;
}

export const subsetMethod: Method<'subset', typeof options, SubsetEstimate> = {
  name: 'subset',
  options,
  async estimate(limitState, settings) {
    const { space, system } = limitState;
    const { seed, onNaN, samplesPerLevel = limitState.secondsPerCall > 1e-3 ? 1000 : 10_000 } = settings;
    const most = Math.floor(MOST_VALUES / (space.dimension + limitState.components.length));
    if (samplesPerLevel > most)
      throw new InputError(
        'samplesPerLevel',
        `is too many for ${space.dimension} variables; the limit is ${formatCount(most)}`,
      );
    const walker = new Walker({ limitState, countSafe: false, onNaN }, seed, SUBSET_STREAM, true);
    const before = limitState.calls;
    const descent = await descend(walker, { ...settings, samplesPerLevel });
    warnOfDoubts(limitState, descent);
    warnOfNaN(limitState, walker.nanCount, limitState.calls - before, onNaN);
    const [whole, ...parts] = descent.probabilities;
    const found = { ...whole, converged: descent.ending === 'reached' };
    const components = system?.names.map((name, k) => [
      name,
      { ...parts[k], converged: parts[k].ancestors >= FEWEST_ANCESTORS },
    ]);
    const isCounted = descent.levels.length === 1 && found.converged;
    return {
      ...found,
      seed,
      ...(onNaN !== 'error' && { nanCount: walker.nanCount }),
      levels: descent.levels.map((level) => ({ ...level, threshold: Math.min(level.threshold, Number.MAX_VALUE) })),
      ...(components && { components: Object.fromEntries(components) }),
      ...(!isCounted && isWorthChecking(limitState, settings.check)
        ? await checkApart(limitState, () => check(limitState, found, settings))
        : { checkCalls: 0 }),
    };
  },
};

export type SubsetOptions = OptionsOf<typeof subsetMethod>;
export type SubsetResult = ResultOf<typeof subsetMethod>;

export const subset: Analysis<SubsetOptions, SubsetResult> = (problem, settings) =>
  analyse(subsetMethod, problem, settings);
