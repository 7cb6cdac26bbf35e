import fc from 'fast-check';
import { expect, test } from 'vitest';
import { placeOf } from '../../src/base/errors.js';
import { validate } from '../../src/base/validate.js';
import { readDam } from '../../src/dam/dam.js';
import { DamGrid } from '../../src/dam/grid.js';
import { cfrdSchema, JOINTS } from '../../src/dam/schema.js';
import { cellsOf, DamSection } from '../../src/dam/section.js';
import { torul } from './torul.js';

const real = (min, max) => fc.double({ min, max, noNaN: true });
const dams = fc.record({
  height: real(15, 250),
  crestWidth: real(7.5, 20),
  upstreamSlope: real(1.2, 2.5),
  downstreamSlope: real(1.2, 2.5),
  thickness: real(0.2, 1.2),
  fullness: real(0.2, 1),
  layers: fc.array(real(1, 80), { minLength: 1, maxLength: 4 }),
  plinth: fc.boolean(),
  welded: fc.boolean(),
  elements: fc.integer({ min: 200, max: 2500 }),
});

function build({ downstreamSlope, thickness, fullness, layers, welded, ...given }) {
  const spec = validate(cfrdSchema, {
    ...torul,
    ...given,
    baseWidth: (given.upstreamSlope + downstreamSlope) * given.height + given.crestWidth,
    slab: { crest: 0.3, base: thickness },
    waterLevel: fullness * given.height,
    foundation: layers.map((depth) => ({ ...torul.foundation[0], thickness: depth })),
  });
  const dam = readDam(spec, Number, placeOf);
  const section = new DamSection(DamGrid.withAbout(spec.elements, dam, true), { plinth: given.plinth, welded });
  const xy = new Float64Array(2 * section.nodeCount).fill(Number.NaN);
  section.place(dam, xy);
  const at = (node) => [xy[2 * node], xy[2 * node + 1]];
  const rock = layers.flatMap((_, layer) => section.rockCells(layer));
  const [plinth, fill, slab, water] = [section.plinth, section.fill, section.slab, section.water].map(cellsOf);
  return { dam, section, at, fill, slab, cells: [...rock, ...plinth, ...fill, ...slab, ...water] };
}

const turn = ([ax, ay], [bx, by], [cx, cy]) => (bx - ax) * (cy - by) - (by - ay) * (cx - bx);
const cornersOf = (points) => points.map((point, k) => turn(points.at(k - 1), point, points[(k + 1) % 4]));
const areaOf = (cells, at) =>
  cells.flatMap((cell) => cornersOf(cell.map(at))).reduce((sum, corner) => sum + corner / 4, 0);

test('any dam is meshed with convex cells that use every node and fill its outline', () => {
  fc.assert(
    fc.property(dams, (given) => {
      const { dam, section, at, fill, slab, cells } = build(given);
      expect(cells.filter((cell) => !(Math.min(...cornersOf(cell.map(at))) > 0))).toEqual([]);
      expect(new Set(cells.flat()).size).toBe(section.nodeCount);
      expect(cells).toHaveLength(section.grid.elements);
      expect(Math.abs(cells.length / given.elements - 1)).toBeLessThan(0.2);
      expect(areaOf(fill, at)).toBeCloseTo((dam.height * (dam.baseWidth + dam.crestWidth)) / 2, 6);
      expect(areaOf(slab, at)).toBeCloseTo(
        (dam.height * Math.hypot(1, dam.upstreamSlope) * (0.3 + given.thickness)) / 2,
        6,
      );
      for (const node of section.water.at(-1)) expect(at(node)[1]).toBeCloseTo(dam.waterLevel, 9);
    }),
    { seed: 1, numRuns: 40 },
  );
});

test('every joint pairs two sides of cells that lie on one another', () => {
  fc.assert(
    fc.property(dams, (given) => {
      const { section, at, cells } = build(given);
      const key = (a, b) => `${Math.min(a, b)} ${Math.max(a, b)}`;
      const sides = new Set(cells.flatMap((cell) => cell.map((node, k) => key(node, cell.at(k - 1)))));
      const joints = given.welded ? [] : JOINTS.flatMap((joint) => section.jointEdges(joint));
      for (const [a0, a1, b0, b1] of [...joints, ...section.waterEdges()]) {
        expect(new Set([a0, a1, b0, b1]).size).toBe(4);
        expect(sides.has(key(a0, a1)) && sides.has(key(b0, b1))).toBe(true);
        const [a, b] = [[a0, a1].flatMap(at), [b0, b1].flatMap(at)];
        expect(Math.hypot(...a.map((value, k) => value - b[k]))).toBeLessThan(1e-9);
      }
    }),
    { seed: 2, numRuns: 30 },
  );
});
