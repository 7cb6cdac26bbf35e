// Tunes a mixture to an event by sampling it and refitting each bell to its share of the weighted hits: population
// Monte Carlo (Cappé and others 2008), with the largest weights clipped for the fit (Koblents and Míguez 2015).
import { type Columns, Machine } from '../../engine/machine.js';
import { compile } from '../../engine/program.js';
import { drawn, sum, type TermNode } from '../../engine/term.js';
import type { SampledProbability } from '../sampling/estimate.js';
import { type Bell, type Mixture, mixtureTerms } from '../sampling/mixture.js';
import { weightedProbability } from '../sampling/weighted.js';
import { fitBell, mergeAlike } from './clusters.js';
import { indicesAtOrBelow, pick, type Walker } from './walker.js';

export interface Round {
  /** Refitted to this round's samples. */
  mixture: Mixture;
  /** From the mixture as it was. */
  found: SampledProbability;
}

/** Of a bell with widths of its own, this part goes to a twin of unit width, which keeps the weights' variance finite. */
const TWIN_SHARE = 0.3;
/** This part of the samples is spread evenly, so that a bell whose worth was underrated can show it. */
const EVEN_SHARE = 0.2;
const NEGLIGIBLE_SHARE = 1e-5;
/** What dropping one bell, and all that are dropped, may do to the weights' mean square. */
const SLIGHT_RISE = 1.05;
const MOST_RISE = 1.5;
/** A rougher round than this cannot tell which bells are needed. */
const ROUGHEST_COV = 0.15;

const twinsOf = ({ mean, sd, share }: Bell): Bell[] =>
  sd
    ? [
        { mean, sd, share: (1 - TWIN_SHARE) * share },
        { mean, share: TWIN_SHARE * share },
      ]
    : [{ mean, share }];

/** The mixture to draw from. */
export const guarded = ({ bells, scale }: Mixture): Mixture => ({ bells: bells.flatMap(twinsOf), scale });

/** The hits that a bell answers for, given its part of the density at each and their weights. */
function membersOf(part: Float64Array, density: Float64Array, weights: Float64Array, hits: readonly number[]) {
  const indices: number[] = [];
  const own = new Float64Array(hits.length);
  let mass = 0;
  for (let k = 0; k < hits.length; k++) {
    const responsibility = Math.min(1, part[k] / density[k]);
    if (!(responsibility * weights[k] > 0)) continue;
    mass += responsibility * weights[k];
    if (responsibility > 0.05) own[indices.push(hits[k]) - 1] = responsibility * weights[k];
  }
  const clipped = own.subarray(0, indices.length);
  const ceiling = clipped.toSorted()[clipped.length - Math.ceil(Math.sqrt(clipped.length))];
  let [total, squares] = [0, 0];
  for (let k = 0; k < clipped.length; k++) {
    clipped[k] = Math.min(1, clipped[k] / ceiling);
    total += clipped[k];
    squares += clipped[k] * clipped[k];
  }
  return { indices, weights: clipped, effective: total ** 2 / squares, mass };
}

/**
 * The bells that the mixture needs. One is dropped if the variance would hardly rise without it, which is never so for
 * the only bell over a region. `density` is left as that of the rest.
 */
function neededBells(bells: readonly Bell[], parts: Columns, density: Float64Array, weights: Float64Array): number[] {
  let shares = bells.reduce((total, { share }) => total + share, 0);
  const momentWithout = (part: Float64Array | null, share: number): number => {
    let moment = 0;
    for (let k = 0; k < weights.length; k++)
      moment += weights[k] / Math.max(density[k] - (part ? part[k] : 0), 1e-13 / weights[k]) || 0;
    return moment * (shares - share);
  };
  let moment = momentWithout(null, 0);
  const ceiling = MOST_RISE * moment;
  // The last are the finest fits, which are the noisiest.
  return [...bells.keys()].reverse().filter((k) => {
    const without = momentWithout(parts[k], bells[k].share);
    if (!(shares > 1.001 * bells[k].share && without < Math.min(ceiling, SLIGHT_RISE * moment))) return true;
    for (let hit = 0; hit < density.length; hit++) density[hit] = Math.max(0, density[hit] - parts[k][hit]);
    [moment, shares] = [without, shares - bells[k].share];
    return false;
  });
}

/** `prune` drops the bells that add nothing; the first fits are too rough to be judged. */
export async function adapt(
  walker: Walker,
  mixture: Mixture,
  { samples, seed, stream, prune }: { samples: number; seed: number; stream: number; prune: boolean },
): Promise<Round> {
  const draws: TermNode[] = [];
  const terms = mixtureTerms(guarded(mixture), (op) => draws[draws.push(drawn(op)) - 1]);
  const byBell = mixture.bells.map(({ sd }) => sum(terms.parts.splice(0, sd ? 2 : 1)));
  const program = compile({ draws, outputs: [terms.weight, ...terms.u, ...byBell] });
  const machine = new Machine(walker.event.limitState.pipeline.kernel, program);
  machine.seed(seed, stream, 0);
  const [allWeights, ...rest] = machine.evaluate([], samples);
  const u = rest.splice(0, walker.dimension);
  const hits = indicesAtOrBelow((await walker.evaluate(u, samples)).margins[0], 0);
  const [weights, ...parts] = pick([allWeights, ...rest], hits);
  const sums = { weights: weights.reduce((a, b) => a + b, 0), squares: weights.reduce((a, b) => a + b * b, 0) };
  const found = weightedProbability(sums, samples, mixture.scale, false);
  if (!(found.pf > 0)) return { mixture, found };

  const density = weights.map((weight) => 1 / weight);
  const isSharp = (found.cov ?? 1) < ROUGHEST_COV;
  const needed = isSharp ? neededBells(mixture.bells, parts, density, weights) : [...mixture.bells.keys()];
  const fitted = needed.map((k) => {
    const members = membersOf(parts[k], density, weights, hits);
    const share = members.mass / sums.weights;
    const bell = mixture.bells[k];
    return members.indices.length < 5 ? { ...bell, share } : fitBell(u, members, bell.mean, share);
  });
  const kept = mergeAlike(fitted.sort((a, b) => b.share - a.share)).filter(
    ({ share }, k) => !prune || k === 0 || share > NEGLIGIBLE_SHARE,
  );
  const bells = kept.map((bell) => ({ ...bell, share: (1 - EVEN_SHARE) * bell.share + EVEN_SHARE / kept.length }));
  return { mixture: { bells, scale: Math.max(1e-300, found.pf) }, found };
}
