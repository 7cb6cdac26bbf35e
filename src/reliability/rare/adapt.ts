// Tunes a mixture to an event by sampling it and refitting each bell to its share of the weighted hits: population
// Monte Carlo (Cappé and others 2008), with the largest weights clipped for the fit (Koblents and Míguez 2015).
import { type Columns, Machine } from '../../engine/machine.js';
import { compile } from '../../engine/program.js';
import { drawn, type TermNode } from '../../engine/term.js';
import type { SampledProbability } from '../sampling/estimate.js';
import { type Bell, type Mixture, mixtureTerms } from '../sampling/mixture.js';
import { weightedProbability } from '../sampling/weighted.js';
import { fitBell, type Members, mergeAlike } from './clusters.js';
import { indicesAtOrBelow, type Walker } from './walker.js';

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

const twinsOf = ({ mean, sd, share }: Bell): Bell[] =>
  sd
    ? [
        { mean, sd, share: (1 - TWIN_SHARE) * share },
        { mean, share: TWIN_SHARE * share },
      ]
    : [{ mean, share }];

/** The mixture to draw from. */
export const guarded = ({ bells, scale }: Mixture): Mixture => ({ bells: bells.flatMap(twinsOf), scale });

/** The hits that a bell answers for, and its part of the sum of their weights. */
function membersOf(parts: Columns, weights: Float64Array, hits: readonly number[]): Members & { mass: number } {
  const indices: number[] = [];
  const own: number[] = [];
  let mass = 0;
  for (const hit of hits) {
    const responsibility = (parts[0][hit] + (parts.length > 1 ? parts[1][hit] : 0)) * weights[hit];
    if (!(responsibility * weights[hit] > 0)) continue;
    mass += responsibility * weights[hit];
    if (responsibility < 0.02) continue;
    indices.push(hit);
    own.push(responsibility * weights[hit]);
  }
  const ceiling = Float64Array.from(own).sort()[own.length - Math.ceil(Math.sqrt(own.length))];
  const clipped = own.map((weight) => Math.min(1, weight / ceiling));
  const effective = clipped.reduce((a, b) => a + b, 0) ** 2 / clipped.reduce((a, b) => a + b * b, 0);
  return { indices, weights: clipped, effective, mass };
}

/** `prune` drops the bells that add nothing; the first fits are too rough to be judged. */
export async function adapt(
  walker: Walker,
  mixture: Mixture,
  { samples, seed, stream, prune }: { samples: number; seed: number; stream: number; prune: boolean },
): Promise<Round> {
  const draws: TermNode[] = [];
  const terms = mixtureTerms(guarded(mixture), (op) => draws[draws.push(drawn(op)) - 1]);
  const program = compile({ draws, outputs: [terms.weight, ...terms.u, ...terms.parts] });
  const machine = new Machine(walker.event.limitState.pipeline.kernel, program);
  machine.seed(seed, stream, 0);
  const [weights, ...parts] = machine.evaluate([], samples);
  const u = parts.splice(0, walker.dimension);
  const hits = indicesAtOrBelow((await walker.evaluate(u, samples)).margins[0], 0);
  const sums = { weights: 0, squares: 0 };
  for (const hit of hits) {
    sums.weights += weights[hit];
    sums.squares += weights[hit] ** 2;
  }
  const found = weightedProbability(sums, samples, mixture.scale, false);
  if (!(found.pf > 0)) return { mixture, found };

  const fitted = mixture.bells.map((bell) => {
    const members = membersOf(parts.splice(0, bell.sd ? 2 : 1), weights, hits);
    const share = members.mass / sums.weights;
    return members.indices.length < 5 ? { ...bell, share } : fitBell(u, members, bell.mean, share);
  });
  const kept = mergeAlike(fitted.sort((a, b) => b.share - a.share)).filter(
    ({ share }, k) => !prune || k === 0 || share > NEGLIGIBLE_SHARE,
  );
  const bells = kept.map((bell) => ({ ...bell, share: (1 - EVEN_SHARE) * bell.share + EVEN_SHARE / kept.length }));
  return { mixture: { bells, scale: Math.max(1e-300, found.pf) }, found };
}
