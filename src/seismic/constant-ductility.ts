// The largest strength at which an oscillator reaches a given ductility. Ductility need not rise steadily as strength
// falls, so strengths are scanned downwards from the elastic demand, many at once, before the first crossing is narrowed.
import { Input, Output } from '../../assembly/seismic/layout.js';
import { AnalysisError } from '../base/errors.js';
import type { Run } from '../engine/run.js';
import type { Shake, Shaker } from './oscillator/shaker.js';

const SCAN = { lanes: 64, ratio: 1.015, mostRounds: 16 };
const NARROWING = { lanes: 16, rounds: 2 };
/** The scan starts above the elastic demand, which the time step or the ringing can exceed. */
const FIRST_STRENGTH = 1.05;

export interface Demand {
  strength: number;
  peak: number;
  /** Infinity after a collapse. */
  ductility: number;
  /** The strength that would stay elastic, over this one. Both count the ringing after the record. */
  reduction: number;
}

/** `row` holds all but the strength. Returns, per ductility, the weakest run that stays below it. */
export async function strengthsFor(
  ductilities: number[],
  elasticStrength: number,
  { shaker, row, shake, run }: { shaker: Shaker; row: Float64Array; shake: Omit<Shake, 'count'>; run: Run },
): Promise<Demand[]> {
  let elasticDemand = elasticStrength;

  async function demands(strongest: number, ratio: number, count: number): Promise<Demand[]> {
    const strengths = Array.from({ length: count }, (_, i) => strongest / ratio ** i);
    // The weakest yields first, so it takes the first lane.
    for (const [i, strength] of strengths.entries()) {
      row[Input.YieldForce] = strength;
      shaker.setLane(count - 1 - i, row);
    }
    await shaker.shake({ ...shake, count }, run);
    return strengths.map((strength, i) => {
      const peak = shaker.output(count - 1 - i, Output.Peak);
      const stands = shaker.output(count - 1 - i, Output.Collapse) === 0;
      return {
        strength,
        peak,
        reduction: elasticDemand / strength,
        ductility: stands ? (peak * row[Input.Stiffness]) / strength : Number.POSITIVE_INFINITY,
      };
    });
  }

  const [elastic] = await demands(1e6 * elasticStrength, 1, 1);
  elasticDemand = elastic.peak * row[Input.Stiffness];
  const strongest = FIRST_STRENGTH * elasticDemand;
  const scanned: Demand[] = [];
  const largest = Math.max(...ductilities);
  for (let round = 0; !scanned.some(({ ductility }) => ductility >= largest); round++) {
    if (round === SCAN.mostRounds) throw new AnalysisError(`No strength gives a ductility of ${largest}.`);
    scanned.push(...(await demands(strongest / SCAN.ratio ** scanned.length, SCAN.ratio, SCAN.lanes)));
  }

  const results: Demand[] = [];
  for (const target of ductilities) {
    const lastBelow = (runs: Demand[]): Demand => {
      const first = runs.findIndex(({ ductility }) => ductility >= target);
      return runs[first < 0 ? runs.length - 1 : Math.max(0, first - 1)];
    };
    let best = lastBelow(scanned);
    for (let round = 1; round <= NARROWING.rounds; round++) {
      best = lastBelow(await demands(best.strength, SCAN.ratio ** (1 / NARROWING.lanes ** round), NARROWING.lanes));
    }
    results.push(best);
  }
  return results;
}
