// Plain Monte Carlo: pf is the share of samples that fail.
import * as v from 'valibot';
import { betaQuantile } from '../../../assembly/sampling/gamma-beta.js';
import { InputError, placeOf } from '../../base/errors.js';
import { about, whole } from '../../base/schema.js';
import { suggest } from '../../base/suggest.js';
import type { Term } from '../../engine/term.js';
import type { LimitState } from '../limit-state.js';
import { type Analysis, analyse, type Method, type OptionsOf, type ResultOf } from '../method.js';
import { fromPf } from '../result.js';
import { estimateBySampling, type SampledProbability, type SamplingEstimate, samplingOptions } from './estimate.js';
import type { SampleStatistics } from './statistics.js';

const options = {
  ...samplingOptions,
  statistics: v.optional(
    about(
      'The mean, sd and histogram of these: "g", outputs or variables. true is g and every output.',
      v.union([v.boolean(), v.pipe(v.array(v.string()), v.maxLength(200))]),
    ),
  ),
  bins: v.optional(whole(1, 10_000), 50),
  keepSamples: v.optional(about('Also return this many of the first values of each.', whole(0, 1e6)), 0),
};

export interface MonteCarloEstimate extends SamplingEstimate {
  failures: number;
  statistics?: Record<string, SampleStatistics>;
}

/** With the exact interval of Clopper and Pearson (1934), which holds with no failure at all. */
export function countedProbability(failures: number, count: number): SampledProbability {
  const pf = failures / count;
  const low = failures === 0 ? 0 : betaQuantile(failures, count - failures + 1, 0.025, 0.975);
  const high = failures === count ? 1 : betaQuantile(failures + 1, count - failures, 0.975, 0.025);
  return { ...fromPf(pf), cov: failures === 0 ? null : Math.sqrt((1 - pf) / failures), ci95: [low, high] };
}

function observedTerms({ pipeline, term, system }: LimitState, wanted: boolean | string[]): Map<string, Term> {
  const known = new Map<string, Term>([
    ...pipeline.scope,
    ...(system?.names.map((name, k) => [name, system.terms[k]] as const) ?? []),
    ['g', term],
  ]);
  const names = wanted === true ? ['g', ...pipeline.outputNames] : wanted || [];
  return new Map(
    names.map((name, i) => {
      if (!known.has(name))
        throw new InputError(placeOf('statistics', i), `unknown name "${name}"; ${suggest(name, [...known.keys()])}`);
      return [name, known.get(name) as Term];
    }),
  );
}

export const monteCarloMethod: Method<'monte-carlo', typeof options, MonteCarloEstimate> = {
  name: 'monte-carlo',
  options,
  async estimate(limitState, settings) {
    const observed = observedTerms(limitState, settings.statistics ?? settings.keepSamples > 0);
    const { estimate, sums, statistics } = await estimateBySampling(
      limitState,
      settings,
      {
        proposal: (draw) => ({ x: limitState.space.drawTerms(draw), weight: 1 }),
        observed: { terms: [...observed.values()], bins: settings.bins, keep: settings.keepSamples },
        usualSamples: 1e6,
      },
      ({ weights }, count) => countedProbability(weights, count),
    );
    const described = [...observed.keys()].flatMap((name, k) => (statistics[k] ? [[name, statistics[k]]] : []));
    return {
      ...estimate,
      failures: sums.weights,
      ...(observed.size > 0 && { statistics: Object.fromEntries(described) }),
    };
  },
};

export type MonteCarloOptions = OptionsOf<typeof monteCarloMethod>;
export type MonteCarloResult = ResultOf<typeof monteCarloMethod>;

export const monteCarlo: Analysis<MonteCarloOptions, MonteCarloResult> = (problem, settings) =>
  analyse(monteCarloMethod, problem, settings);
