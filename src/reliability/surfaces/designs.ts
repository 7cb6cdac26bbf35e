// Designs of experiments, in coded units: 0 is the centre and ±1 the reach.
import { InputError } from '../../base/errors.js';
import { formatCount } from '../../base/format.js';
import type { RandomSpace } from '../../probability/space.js';
import { moved, type Vector, zeros } from '../vectors.js';

export const DESIGN_NAMES = ['star', 'full-factorial', 'central-composite', 'box-behnken'] as const;
export type DesignName = (typeof DESIGN_NAMES)[number];

const MOST_POINTS = 20_000;

function star(n: number): Vector[] {
  return [zeros(n), ...zeros(n).flatMap((_, i) => [moved(zeros(n), i, 1), moved(zeros(n), i, -1)])];
}

function grid(n: number, levels: number[]): Vector[] {
  return n === 0 ? [[]] : grid(n - 1, levels).flatMap((point) => levels.map((level) => [...point, level]));
}

/** Every pair of variables at its four corners (Box and Behnken 1960). */
function pairs(n: number): Vector[] {
  const corners = grid(2, [-1, 1]);
  return zeros(n).flatMap((_, i) =>
    zeros(i).flatMap((_, j) => corners.map(([a, b]) => zeros(n).with(i, a).with(j, b))),
  );
}

/** The centre comes first. */
export function codedDesign(name: DesignName, n: number): Vector[] {
  const size = {
    star: 2 * n + 1,
    'full-factorial': 3 ** n,
    'central-composite': 2 ** n + 2 * n + 1,
    'box-behnken': 2 * n * (n - 1) + 1,
  }[name];
  if (size > MOST_POINTS) {
    throw new InputError(
      'design',
      `${name} needs ${formatCount(size)} points for ${n} variables; the limit is ${formatCount(MOST_POINTS)}`,
    );
  }
  if (name === 'box-behnken' && n < 3)
    throw new InputError('design', `box-behnken needs at least 3 random variables, found ${n}`);
  if (name === 'full-factorial') return grid(n, [0, 1, -1]);
  if (name === 'box-behnken') return [zeros(n), ...pairs(n)];
  // The corners lie as far from the centre as the star's points, so that none is less likely than they are.
  return name === 'star'
    ? star(n)
    : [...star(n), ...grid(n, [-1, 1]).map((corner) => corner.map((sign) => sign / Math.sqrt(Math.max(2, n))))];
}

/**
 * `centre` moved by `steps` standard deviations. A step that would leave a variable's range, as −3σ does for a wide
 * lognormal, is taken in standard space instead, so that no model sees a value that cannot occur.
 */
export function stepFrom(space: RandomSpace, centre: Vector, steps: Vector): number[] {
  const { spread } = space;
  return space.marginals.map((marginal, i) => {
    const x = centre[i] + steps[i] * spread[i];
    const [low, high] = marginal.support;
    return steps[i] === 0 || (x > low && x < high)
      ? x
      : marginal.fromStandard(marginal.toStandard(centre[i]) + steps[i]);
  });
}
