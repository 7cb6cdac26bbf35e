import { describe, expect, it } from 'vitest';
import { materialCards, meshCards, runCalculix } from '../../bench/peers/fe-calculix.mjs';
import { analyzeStructure, buildMesh } from '../../src/fe/index.js';
import { withoutProgram } from '../support/outside.js';
import { displacement, expectNear, range } from './structures.js';

const material = { E: 2.5e5, nu: 0.32, density: 1.85 };
const peakOf = (values) => Math.max(...values.map(Math.abs));

// CalculiX's incompatible modes equal ours in parallelograms; in other shapes the two converge together.
const leaning = {
  corners: [
    [0, 0],
    [100, 0],
    [120, 40],
    [20, 40],
  ],
  divisions: [20, 16],
};
const tapered = (scale) => ({
  corners: [
    [0, 0],
    [100, 0],
    [60, 40],
    [45, 40],
  ],
  divisions: [10 * scale, 8 * scale],
});

async function embankment(element, shape, fields, plasticity) {
  const mesh = { type: 'mapped', ...shape, element };
  const ours = await analyzeStructure({
    mesh,
    elements: [{ type: element, group: 'all', plane: 'strain', ...material, plasticity }],
    supports: [{ group: 'bottom', fix: ['x', 'y'] }],
    ...fields,
  });
  const cards = meshCards(await buildMesh(mesh), element === 'quad4' ? 'C3D8I' : 'CPE6', ['bottom', 'top-left']);
  return { ours, cards: [...cards, '*BOUNDARY', 'bottom, 1, 2'] };
}

const gravity = [
  '*DLOAD',
  'eall, GRAV, 10., 0.6, -0.8, 0.',
  '*NODE PRINT, NSET=nall, FREQUENCY=1000',
  'U',
  '*END STEP',
];

/** The largest difference of displacement, over the largest displacement. */
function difference({ displacements }, { rows }) {
  const differences = displacements.flatMap(([x, y], node) => [x - rows[node][1], y - rows[node][2]]);
  return peakOf(differences) / peakOf(displacements.flat());
}

describe.skipIf(withoutProgram('ccx'))('beside CalculiX, on the same mesh', () => {
  it.each([
    ['quad4', 1e-6, leaning],
    ['quad4', 2e-3, tapered(2)],
    ['tri6', 1e-3, tapered(1)],
  ])('%s: displacements within %d, and frequencies', async (element, allowed, shape) => {
    const { ours, cards } = await embankment(element, shape, { loads: [{ gravity: [6, -8] }], modes: 4 });
    const steps = ['*STEP', '*STATIC', ...gravity, '*STEP', '*FREQUENCY', '4', '*END STEP'];
    const { tables } = runCalculix([...cards, ...materialCards(material), ...steps]);
    expect(difference(ours, tables[0])).toBeLessThan(allowed);
    // CalculiX gives the incompatible modes some mass, which lowers the higher frequencies of a coarse mesh.
    for (const mode of range(3)) expectNear(ours.modes[mode].frequency, tables[1].rows[mode][3], 0.01);
  });

  it('tri6: von Mises yielding with linear hardening', async () => {
    const G = material.E / 2.64;
    const curve = [
      [1e-3, 1],
      [0.1, 0.208],
    ];
    const { ours, cards } = await embankment(
      'tri6',
      tapered(1),
      { loads: [{ gravity: [6, -8] }], steps: 10 },
      { type: 'multilinear', curve },
    );
    const points = curve.map(
      ([strain, ratio]) =>
        `${(Math.sqrt(3) * G * ratio * strain).toFixed(6)}, ${(((1 - ratio) * strain) / Math.sqrt(3)).toFixed(10)}`,
    );
    // The stresses grow nearly in proportion, so that isotropic and kinematic hardening nearly agree.
    const plastic = materialCards(material, '*PLASTIC', ...points);
    const { tables } = runCalculix([...cards, ...plastic, '*STEP', '*STATIC', '0.1, 1., 1e-3, 0.1', ...gravity]);
    expect(difference(ours, tables.at(-1))).toBeLessThan(0.01);
    expect(peakOf(ours.stresses[0]['von-mises'])).toBeGreaterThan(1.5 * Math.sqrt(3) * G * 1e-3);
  });

  it('tri6: a damped response to ground motion', async () => {
    const accelerations = range(101).map((k) => Math.sin(0.17 * k) + 0.5 * Math.sin(0.5 * k));
    const { ours, cards } = await embankment(
      'tri6',
      { ...leaning, divisions: [7, 5] },
      {
        dynamics: {
          dt: 0.01,
          groundMotion: { record: { accelerations, dt: 0.01 } },
          damping: { mass: 0.8, stiffness: 0.003 },
        },
        outputs: { crest: displacement('top-left', 'x') },
      },
    );
    const { tables } = runCalculix([
      ...cards,
      ...materialCards(material, '*DAMPING, ALPHA=0.8, BETA=0.003'),
      '*AMPLITUDE, NAME=ground',
      ...accelerations.map((value, k) => `${(0.01 * k).toFixed(2)}, ${value.toFixed(9)}`),
      ...[
        '*STEP, INC=1000',
        '*DYNAMIC, DIRECT, ALPHA=0.',
        '0.01, 1.',
        '*DLOAD, AMPLITUDE=ground',
        'eall, GRAV, 1., -1., 0., 0.',
      ],
      ...['*NODE PRINT, NSET=topleft', 'U', '*END STEP'],
    ]);
    expect(tables).toHaveLength(100);
    expect(peakOf(tables.map(({ rows }, k) => rows[0][1] - ours.history.outputs.crest[k + 1]))).toBeLessThan(
      5e-3 * ours.outputs.crest,
    );
  });
});
