// Small structures that several tests share.
import { expect } from 'vitest';
import { placeOf } from '../../src/base/errors.js';
import { validate } from '../../src/base/validate.js';
import { withRun } from '../../src/engine/run.js';

export function expectNear(found, expected, relative = 1e-9) {
  expect(Math.abs(found - expected), `${found} should be ${expected}`).toBeLessThanOrEqual(
    relative * Math.abs(expected),
  );
}

export const range = (count) => Array.from({ length: count }, (_, k) => k);

/** The nodes and the members of a straight line from the origin. */
export function line(count, length, angle = 0) {
  return {
    nodes: range(count + 1).map((k) => [
      ((k * length) / count) * Math.cos(angle),
      ((k * length) / count) * Math.sin(angle),
    ]),
    members: range(count).map((k) => [k, k + 1]),
  };
}

export const rectangle = (width, height, divisions, element = 'quad4') => ({
  type: 'rectangle',
  width,
  height,
  divisions,
  element,
});

export const clamped = ['x', 'y', 'rotation'];

export const displacement = (place, direction, more = {}) => ({
  quantity: 'displacement',
  ...(typeof place === 'number' ? { node: place } : { group: place }),
  direction,
  ...more,
});

export const unitSquare = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];

/** Supports that give each node the displacement `field(x, y)`. */
export function imposed(nodes, field, { on = range(nodes.length), stage = 0 } = {}) {
  return on.map((node) => {
    const [x, y] = field(...nodes[node]);
    return { nodes: [node], displacement: { x, y }, stage };
  });
}

/** A batch of points for a prepared model, with one column for each formula in `columns`. */
export async function evaluatePoints(model, columns, engine = 'wasm') {
  const names = Object.keys(columns);
  const count = columns[names[0]].length;
  return withRun({ engine }, async (run) => {
    const parameter = (value) =>
      typeof value === 'number'
        ? { column: -1, nominal: value }
        : { column: names.indexOf(value), nominal: columns[value][0] };
    const prepared = await model.definition.prepare(validate(model.definition.schema, model.spec), {
      run,
      files: run.files,
      place: placeOf,
      parameter,
    });
    const outputs = prepared.outputs.map(() => new Float64Array(count));
    const failures = new Map();
    const inputs = names.map((name) => Float64Array.from(columns[name]));
    await prepared.evaluate({ count, inputs, outputs, fail: (point, reason) => failures.set(point, reason) });
    return { outputs: Object.fromEntries(prepared.outputs.map((name, k) => [name, [...outputs[k]]])), failures };
  });
}
