import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { memoryFiles } from '../../src/base/files.js';
import { buildMesh } from '../../src/fe/mesh/index.js';
import { withoutProgram } from '../support/outside.js';
import { areaOf, areasOf, enclosedArea, openSides } from './mesh-measures.js';

const read = (content, options = {}) =>
  buildMesh({ type: 'gmsh', file: 'a.msh', ...options }, { files: memoryFiles({ 'a.msh': content }) });

// A square of side 2 with a quarter circle cut from a corner, and a second square, drawn clockwise, beside it.
const GEOMETRY = `
Point(1) = {0, 0, 0, 0.3}; Point(2) = {1, 0, 0, 0.3}; Point(3) = {2, 0, 0, 0.5}; Point(4) = {2, 2, 0, 0.5};
Point(5) = {0, 2, 0, 0.5}; Point(6) = {0, 1, 0, 0.3}; Point(7) = {4, 0, 0, 0.5}; Point(8) = {4, 2, 0, 0.5};
Line(1) = {2, 3}; Line(2) = {3, 4}; Line(3) = {4, 5}; Line(4) = {5, 6}; Circle(5) = {2, 1, 6};
Line(6) = {4, 8}; Line(7) = {8, 7}; Line(8) = {7, 3};
Curve Loop(1) = {1, 2, 3, 4, -5}; Plane Surface(1) = {1};
Curve Loop(2) = {2, 6, 7, 8}; Plane Surface(2) = {2};
`;
const NAMES = `
Physical Surface("çelik levha") = {1}; Physical Surface("both") = {1, 2}; Physical Surface(9) = {2};
Physical Curve("arc") = {5}; Physical Curve("outline") = {1, 3, 4, 5, 6, 7, 8}; Physical Point("tip") = {8};
`;

function gmsh(geometry, ...options) {
  const folder = mkdtempSync(join(tmpdir(), 'gzero-gmsh-'));
  try {
    // Gmsh drops a last statement that has no line end.
    writeFileSync(join(folder, 'a.geo'), `${geometry}\n`);
    execFileSync('gmsh', ['a.geo', '-2', '-v', '0', '-o', 'a.msh', ...options], { cwd: folder });
    return readFileSync(join(folder, 'a.msh'));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

describe.skipIf(withoutProgram('gmsh'))('files that Gmsh writes', { timeout: 60_000 }, () => {
  test.each([
    ['first-order triangles', '', 'tri6', 1],
    ['second-order triangles', 'Mesh.ElementOrder = 2; Mesh.SaveParametric = 1;', 'tri6', 4],
    ['quadrangles', 'Mesh.RecombineAll = 1; Mesh.SubdivisionAlgorithm = 1;', 'quad4', 1],
    ['triangles beside quadrangles', 'Recombine Surface{2};', 'tri6', 1],
    ['nine-node quadrangles', 'Mesh.RecombineAll = 1; Mesh.ElementOrder = 2;', 'tri6', 4],
    [
      'eight-node quadrangles',
      'Mesh.RecombineAll = 1; Mesh.ElementOrder = 2; Mesh.SecondOrderIncomplete = 1;',
      'tri6',
      4,
    ],
  ])('%s are read alike from both versions', async (_, settings, shape, digits) => {
    const [old, mesh] = await Promise.all(
      ['msh22', 'msh41'].map((format) => read(gmsh(GEOMETRY + NAMES + settings, '-format', format))),
    );
    for (const each of [old, mesh]) {
      expect(each.elementGroups.all.shape).toBe(shape);
      expect(Math.min(...areasOf(each))).toBeGreaterThan(0);
      expect(areaOf(each, 'çelik levha')).toBeCloseTo(4 - Math.PI / 4, digits);
      expect(areaOf(each, 'surface-9')).toBeCloseTo(4, 10);
      expect(areaOf(each, 'both')).toBeCloseTo(areaOf(each), 10);
      expect(enclosedArea(each, ['outline'])).toBeCloseTo(areaOf(each), 10);
      expect(openSides(each)).toBe(each.edgeGroups.outline.length);
      expect(each.nodes[each.nodeGroups.tip[0]]).toEqual([4, 2]);
      expect(each.nodeGroups.all).toHaveLength(each.nodes.length);
    }
    expect(old.nodes.length).toBe(mesh.nodes.length);
  });

  test('without groups, all is kept but the centre of the circle', async () => {
    const mesh = await read(gmsh(GEOMETRY), { scale: 10 });
    expect(areaOf(mesh) / 100).toBeCloseTo(8 - Math.PI / 4, 1);
    expect(mesh.nodes).not.toContainEqual([0, 0]);
  });

  test.each([
    ['', ['-bin'], /line 2: the mesh is binary/],
    ['', ['-order', '3'], /element type \d+ is not supported/],
    ['', ['-format', 'msh1'], /found 1; save it with/],
    ['Rotate {{1, 0, 0}, {0, 0, 0}, Pi/2} { Surface{1, 2}; }', [], /in the x-y plane/],
  ])('what cannot be used is refused: %#', async (settings, options, message) => {
    await expect(read(gmsh(GEOMETRY + settings, ...options))).rejects.toThrow(message);
  });
});

describe('other files', () => {
  const truss =
    '$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n1\n1 4 "__proto__"\n$EndPhysicalNames\n' +
    '$Nodes\n3\n10 0 0 0\n20 2 0 0\n30 1 1 0\n$EndNodes\n$Elements\n2\n1 1 2 4 1 10 30\n2 1 2 0 2 30 20\n$EndElements\n';

  test('lines alone make a truss, whatever its groups are called', async () => {
    expect(Object.entries((await read(truss)).elementGroups)).toEqual([
      ['__proto__', { shape: 'line', nodes: [[0, 2]] }],
      [
        'all',
        {
          shape: 'line',
          nodes: [
            [0, 2],
            [2, 1],
          ],
        },
      ],
    ]);
  });

  test('encodings and line ends do not matter', async () => {
    const windows = Buffer.from(`\ufeff${truss.replaceAll('\n', ' \r\n\r\n')}`, 'utf16le');
    expect(await read(windows)).toEqual(await read(truss));
  });

  test.each([
    [truss.slice(0, truss.indexOf('30 1 1')), /cut short/],
    [truss.replace('30 20', '30 21'), /line 17: the element uses node 21/],
    [truss.replace('20 2 0 0', '20 2,5 0 0'), /line 11: expected at least 4 numbers/],
    [truss.replace('$Elements\n2', '$Elements\n1'), /more than its count/],
    [truss.replace('2.2', '4'), /expected version 2.2 or 4.1/],
    ['Point(1) = {0, 0, 0};', /no \$MeshFormat/],
  ])('a fault is named: %#', async (text, message) => {
    await expect(read(text)).rejects.toThrow(message);
  });
});
