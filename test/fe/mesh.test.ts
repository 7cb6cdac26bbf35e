import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { buildMesh } from '../../src/fe/mesh/index.js';
import { areaOf, areasOf, enclosedArea, openSides } from './mesh-measures.js';

const size = fc.double({ min: 0.1, max: 50, noNaN: true });
const cells = fc.integer({ min: 1, max: 6 });
const element = fc.constantFrom('quad4', 'tri6');
const OUTLINE = ['bottom', 'right', 'top', 'left'];

describe('rectangles and mapped regions', () => {
  test('a rectangle is covered once, and its edges go round it', async () => {
    await fc.assert(
      fc.asyncProperty(size, size, cells, cells, size, element, async (width, height, nx, ny, ratio, element) => {
        const mesh = await buildMesh({
          type: 'rectangle',
          width,
          height,
          origin: [1, -2],
          divisions: [nx, ny],
          grading: [ratio, 1],
          element,
        });
        expect(Math.min(...areasOf(mesh))).toBeGreaterThan(0);
        expect(areaOf(mesh) / (width * height)).toBeCloseTo(1, 10);
        expect(enclosedArea(mesh, OUTLINE) / (width * height)).toBeCloseTo(1, 10);
        expect(openSides(mesh)).toBe(2 * (nx + ny));
        expect(mesh.nodes[mesh.nodeGroups['top-left'][0]]).toEqual([1, height - 2]);
      }),
      { seed: 1, numRuns: 40 },
    );
  });

  test('grading is the last cell over the first', async () => {
    const { nodes } = await buildMesh({ type: 'rectangle', width: 7, height: 1, divisions: [3, 1], grading: [4, 1] });
    for (const [k, x] of [0, 1, 3, 7].entries()) expect(nodes[k][0]).toBeCloseTo(x, 12);
  });

  test('arcs make a quarter of a ring', async () => {
    const mesh = await buildMesh({
      type: 'mapped',
      corners: [
        [1, 0],
        [2, 0],
        [0, 2],
        [0, 1],
      ],
      sides: { left: { arc: [0.6, 0.8] }, right: { arc: [1.6, 1.2] } },
      divisions: [2, 8],
      element: 'tri6',
    });
    for (const [node, at] of mesh.nodes.entries()) expect(Math.hypot(...at)).toBeCloseTo(1 + (node % 5) / 4, 12);
    expect(areaOf(mesh)).toBeCloseTo(0.75 * Math.PI, 4);
  });

  test('a broken side keeps its corners', async () => {
    const mesh = await buildMesh({
      type: 'mapped',
      corners: [
        [0, 0],
        [10, 0],
        [10, 1],
        [0, 3],
      ],
      sides: {
        top: {
          through: [
            [0.1, 3],
            [7, 1],
          ],
        },
      },
      divisions: [5, 2],
    });
    expect(areaOf(mesh)).toBeCloseTo(0.3 + 6.9 * 2 + 3, 12);
  });
});

describe('a plate with a hole', () => {
  test('is covered once, wherever the hole lies', async () => {
    const share = fc.double({ min: 0.3, max: 0.7, noNaN: true });
    await fc.assert(
      fc.asyncProperty(share, share, share, element, async (a, b, c, element) => {
        const [width, height, radius] = [2, 4 * a, 0.4 * c];
        const mesh = await buildMesh({
          type: 'plate-with-hole',
          width,
          height,
          radius,
          center: [b * width, c * height],
          element,
        });
        expect(Math.min(...areasOf(mesh))).toBeGreaterThan(0);
        expect(areaOf(mesh) / (width * height - Math.PI * radius ** 2)).toBeCloseTo(1, element === 'tri6' ? 6 : 3);
        expect(enclosedArea(mesh, [...OUTLINE, 'hole'])).toBeCloseTo(areaOf(mesh), 10);
        expect(openSides(mesh)).toBe(128);
        expect(mesh.nodes[mesh.nodeGroups['hole-left'][0]][0]).toBeCloseTo(b * width - radius, 12);
        for (const node of mesh.nodeGroups.top) expect(mesh.nodes[node][1]).toBeCloseTo(height, 12);
      }),
      { seed: 2, numRuns: 10 },
    );
  });
});

describe('frames', () => {
  test('joints are numbered level by level', async () => {
    const { nodes, nodeGroups, elementGroups } = await buildMesh({
      type: 'frame',
      bays: [4, 6],
      storeys: [3.5, 3],
      divisions: 3,
    });
    expect(nodes[nodeGroups['joint-2-1'][0]]).toEqual([10, 3.5]);
    expect(nodeGroups).toMatchObject({ base: [0, 1, 2], roof: [6, 7, 8], left: [3, 6] });
    expect(nodes).toHaveLength(9 + 10 * 2);
    expect([elementGroups.columns.nodes.length, elementGroups['beams-1'].nodes.length]).toEqual([18, 6]);
  });

  test('a wall replaces the columns of its bay, and shares its nodes with the beams', async () => {
    const mesh = await buildMesh({
      type: 'frame',
      bays: [4, 5, 4],
      storeys: [3, 3],
      wall: { bay: 1, divisions: [3, 3] },
    });
    expect(areaOf(mesh, 'wall')).toBeCloseTo(30, 12);
    expect(mesh.elementGroups.columns.nodes).toHaveLength(4);
    expect(mesh.nodes).toHaveLength(4 * 7 + 6);
    expect(mesh.nodeGroups.base).toHaveLength(6);
  });
});

test.each([
  [{ type: 'rectangle', width: -1, height: 1, divisions: [1, 1] }, /mesh: width is -1/],
  [{ type: 'rectangle', width: 1, height: 1, divisions: [1e5, 1e5] }, /mesh.divisions: makes .* nodes; the limit/],
  [{ type: 'rectangle', width: 'b', height: 1, divisions: [1, 1] }, /mesh.width: expected a number/],
  [{ type: 'plate-with-hole', width: 1, height: 1, radius: 0.5 }, /does not lie inside/],
  [{ type: 'plate-with-hole', width: 1, height: 1, radius: 0.1, divisions: [20, 4] }, /multiple of 8/],
  [
    {
      type: 'mapped',
      corners: [
        [0, 0],
        [0, 1],
        [1, 1],
        [1, 0],
      ],
      divisions: [1, 1],
    },
    /counter-clockwise/,
  ],
  [{ type: 'frame', bays: [4], storeys: [3], wall: { bay: 1 } }, /mesh.wall.bay: expected a bay from 0 to 0/],
])('bad dimensions are named: %#', async (spec, message) => {
  await expect(buildMesh(spec)).rejects.toThrow(message);
});
