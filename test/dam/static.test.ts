import { describe, expect, test } from 'vitest';
import { runStudy } from '../../src/index.js';
import { summarizeDam } from '../../src/report/summaries/dam.js';
import { analyse, compressionAt, crest, gapBetween, torul } from './torul.js';

const HEIGHTS = [10, 20, 30, 50, 70, 90, 110, 120];
const EMPTY = [19612, 20396, 20196, 18258, 16088, 14976, 14368, 13192];
const profile = Object.fromEntries(HEIGHTS.map((height) => [`s${height}`, compressionAt(height)]));
const coarse = { elements: 400 };
const lognormal = (mean, cov) => ({ type: 'lognormal', mean, cov });
const ALL = ['geometry', 'fill', 'concrete'];

describe('linear and welded, against CalculiX with 7024 quadratic elements', () => {
  test.each([
    [0, EMPTY, -0.5022],
    [137, [1489, 5026, 7783, 10992, 12544, 13528, 13594, 12394], -0.5098],
  ])('water at %d m', async (waterLevel, stresses, settlement) => {
    const ours = await analyse({ plinth: false, waterLevel, outputs: { ...profile, y: crest('y') } });
    for (const [k, height] of HEIGHTS.entries()) expect(Math.abs(ours[`s${height}`] - stresses[k])).toBeLessThan(200);
    expect(gapBetween(ours.y, settlement)).toBeLessThan(0.005);
  });

  test('frequencies; water lowers them', async () => {
    const outputs = Object.fromEntries([0, 1, 2].map((mode) => [`f${mode}`, { quantity: 'frequency', mode }]));
    const empty = await analyse({ plinth: false, outputs });
    for (const [mode, expected] of [0.56671, 0.81183, 1.00281].entries())
      expect(gapBetween(empty[`f${mode}`], expected)).toBeLessThan(0.005);
    const full = await analyse({ ...coarse, waterLevel: 137, outputs });
    expect(full.f0).toBeLessThan(0.95 * empty.f0);
    const earthquake = { record: { synthetic: {} }, duration: 0.02 };
    expect(gapBetween((await analyse({ ...coarse, waterLevel: 137, earthquake, outputs })).f0, full.f0)).toBeLessThan(
      0.01,
    );
  });

  test('the error falls as the mesh is refined', async () => {
    const errors = [];
    for (const elements of [200, 800, 3200]) {
      const ours = await analyse({ plinth: false, elements, outputs: profile });
      errors.push(Math.max(...HEIGHTS.map((height, k) => Math.abs(ours[`s${height}`] - EMPTY[k]))));
    }
    expect(errors[1]).toBeLessThan(errors[0] / 2);
    expect(errors[2]).toBeLessThan(errors[1] / 2);
  });
});

describe('mechanics', { timeout: 60_000 }, () => {
  const outputs = { ...profile, y: crest('y'), slip: { quantity: 'joint-slip' } };

  test('a slab without friction carries its own weight down the face', async () => {
    const ours = await analyse({ joints: 'friction', friction: { 'slab-fill': 0 }, elements: 900, outputs });
    for (const height of [20, 50, 90]) {
      const thickness = 0.7 - (0.4 * height) / 142;
      expect(
        gapBetween(ours[`s${height}`], (2.3955 * 9.81 * (142 - height) * (thickness + 0.3)) / 2 / thickness),
      ).toBeLessThan(0.02);
    }
    expect(ours.slip).toBeGreaterThan(0.1);
  });

  test('joints that cannot slip act as welded ones', async () => {
    const friction = { 'slab-fill': 1e4, 'fill-rock': 1e4, 'slab-plinth': 1e4, 'plinth-rock': 1e4 };
    const [welded, rough] = [
      await analyse({ ...coarse, waterLevel: 137, outputs }),
      await analyse({ ...coarse, waterLevel: 137, joints: 'friction', friction, outputs }),
    ];
    expect(gapBetween(rough.s90, welded.s90)).toBeLessThan(0.03);
    // A stuck joint is a spring, 50 times as stiff as an element across it and 5 times along it.
    expect(gapBetween(rough.y, welded.y)).toBeLessThan(0.02);
    expect(welded.slip).toBe(0);
  });

  test("a slab cast after the fill has settled feels only its own weight, and then the water's", async () => {
    const staged = (waterLevel) =>
      analyse({
        ...coarse,
        construction: 'staged',
        waterLevel,
        outputs: { d: { quantity: 'slab-displacement', height: 50 }, ...outputs },
      });
    const instant = (waterLevel) =>
      analyse({ ...coarse, waterLevel, outputs: { d: { quantity: 'slab-displacement', height: 50 } } });
    const [empty, full] = [await staged(0), await staged(137)];
    expect(empty.s20).toBeLessThan(1000);
    expect(gapBetween(full.d - empty.d, (await instant(137)).d - (await instant(0)).d)).toBeLessThan(1e-6);
  });

  test('yielding fill settles more, and yielding concrete stays on its cone', async () => {
    const [linear, fill, all] = await Promise.all(
      [[], ['fill'], ALL].map((nonlinearity) => analyse({ ...coarse, nonlinearity, outputs })),
    );
    expect(fill.y).toBeLessThan(1.1 * linear.y);
    // In plane strain the outer cone of c = 2500 and φ = 30° has these unconfined strengths.
    const [compressive, tensile] = [-1, 1].map((sign) => 6000 / (Math.sqrt(0.84) + sign * 0.4 * Math.sqrt(3)));
    expect(fill.s20).toBeGreaterThan(compressive);
    expect(all.s20).toBeLessThan(compressive);
    const stretched = await analyse({ ...coarse, construction: 'staged', waterLevel: 137, nonlinearity: ['concrete'] });
    expect(stretched.tension / tensile).toBeGreaterThan(0.9);
    expect(stretched.tension / tensile).toBeLessThan(1.001);
  });

  test('both engines agree with everything on', async () => {
    const fields = { elements: 200, waterLevel: 137, joints: 'friction', nonlinearity: ALL, outputs };
    const [wasm, js] = [await analyse(fields), await analyse(fields, { engine: 'js' })];
    for (const name of ['s90', 'y', 'slip']) expect(gapBetween(js[name], wasm[name])).toBeLessThan(1e-4);
  });

  test('newtons and kilograms give the same dam', async () => {
    const inSI = (material) => ({
      ...material,
      E: 1000 * material.E,
      density: 1000 * material.density,
      cohesion: undefined,
      frictionAngle: undefined,
    });
    const strip = (material) => JSON.parse(JSON.stringify(inSI(material)));
    const materials = Object.fromEntries(
      Object.entries(torul.materials).map(([name, material]) => [name, strip(material)]),
    );
    const fields = { ...coarse, waterLevel: 100, nonlinearity: ALL, outputs };
    const si = await analyse({ ...fields, materials, foundation: torul.foundation.map(strip), waterDensity: 1000 });
    expect(gapBetween(si.s50, 1000 * (await analyse(fields)).s50)).toBeLessThan(1e-4);
  });
});

describe('random dams', { timeout: 60_000 }, () => {
  test('the design point of a random shape is a dam that just fails', async () => {
    const shaped = (t, level) => ({
      ...coarse,
      slab: { crest: 0.3, base: t },
      waterLevel: level,
      outputs: { s: compressionAt(30) },
    });
    const { designPoint, converged } = await runStudy({
      variables: { t: lognormal(0.7, 0.1), level: lognormal(60, 0.1) },
      model: { ...torul, ...shaped('t', 'level') },
      limitState: '22000 - s',
      method: 'form',
    });
    expect(converged).toBe(true);
    expect(gapBetween((await analyse(shaped(designPoint.t, designPoint.level))).s, 22000)).toBeLessThan(1e-3);
  });

  test('each height gets the β that it has alone, from shared runs', async () => {
    const materials = { ...torul.materials, '3B': { ...torul.materials['3B'], E: 'E' } };
    const study = {
      variables: { E: lognormal(250e3, 0.2), fc: lognormal(20e3, 0.1) },
      model: { ...torul, ...coarse, materials, outputs: profile },
      method: 'form',
    };
    const both = await runStudy({ ...study, limitStates: { low: 'fc - s20', high: 'fc - s90' } });
    const [low, high] = [
      await runStudy({ ...study, limitState: 'fc - s20' }),
      await runStudy({ ...study, limitState: 'fc - s90' }),
    ];
    expect(both.components.low.beta).toBeCloseTo(low.beta, 3);
    expect(both.components.high.beta).toBeCloseTo(high.beta, 3);
    const limitStates = Object.fromEntries(HEIGHTS.map((height) => [`at${height}`, `fc - s${height}`]));
    const surfaces = await runStudy({ ...study, limitStates, method: 'response-surface' });
    expect(surfaces.components.at20.beta).toBeCloseTo(low.beta, 1);
    expect(surfaces.calls).toBeLessThanOrEqual(4 * 2 + 4);
  });

  test('a sample that is no dam names its field', async () => {
    const study = {
      variables: { level: { type: 'normal', mean: 140, sd: 5 } },
      model: { ...torul, elements: 100, waterLevel: 'level' },
      limitState: '30000 - compression',
      method: { name: 'monte-carlo', samples: 50, seed: 1 },
    };
    await expect(runStudy(study)).rejects.toThrow(/waterLevel: expected at most the height of the dam/);
  });

  test('a fill too weak to stand gives no answer', async () => {
    const weak = {
      ...torul.materials['3C'],
      curve: [
        [1e-5, 1],
        [1e-2, 1.001e-3],
      ],
    };
    await expect(
      analyse({ elements: 150, nonlinearity: ['geometry', 'fill'], materials: { ...torul.materials, '3C': weak } }),
    ).rejects.toThrow(/converge|invert/);
  });
});

test.each([
  [{ baseWidth: 200 }, /model.baseWidth: expected more than the upstream slope and the crest together, 210.8/],
  [{ crestWidth: 6 }, /model.crestWidth: expected more than the `zoneWidths` together, 7/],
  [{ slab: { crest: 30, base: 70 } }, /model.slab.crest: expected at most a tenth of the height/],
  [{ waterLevel: 150 }, /model.waterLevel: .*overtopping/],
  [{ waterLevel: 100, waterDensity: 1000 }, /model.waterDensity: .*same unit/],
  [
    { materials: { ...torul.materials, '3B': { E: 1e5, nu: 0.5, density: 2 } } },
    /model.materials.3B.nu: expected more than -1/,
  ],
  [{ outputs: { s: compressionAt(150) } }, /model.outputs.s.height: expected at most the height/],
  [{ outputs: { a: { quantity: 'crest-acceleration', direction: 'x' } } }, /needs an `earthquake`/],
  [
    {
      gravity: 32.2,
      nonlinearity: ['concrete'],
      materials: { ...torul.materials, concrete: { E: 6e8, nu: 0.2, density: 4.6 } },
      waterDensity: 1.94,
    },
    /concrete.cohesion: is missing; its default of 2500 kPa needs metres/,
  ],
  [
    { foundation: [{ ...torul.foundation[0], density: 0 }], earthquake: { record: { synthetic: {} } } },
    /massless rock needs/,
  ],
  [{ nonlinearity: ['geometric'] }, /did you mean "geometry"/],
  [{ earthquake: { record: { synthetic: {} }, damping: 5 } }, /model.earthquake.damping: .*0.05 for 5%/],
  [{ earthquake: { record: { synthetic: {} }, duration: 1e6 } }, /model.earthquake.dt: makes/],
  [{ earthquake: { record: { synthetic: {} } }, waterLevel: 1 }, /too shallow for fluid elements/],
])('bad input is named: %#', async (fields, message) => {
  await expect(analyse(fields)).rejects.toThrow(message);
});

const withConcrete = (fields) => ({
  materials: { ...torul.materials, concrete: { ...torul.materials.concrete, ...fields } },
});

test.each([
  [withConcrete({ E: 28_000 }), ['units']],
  [withConcrete({ density: 2400 }), ['units']],
  [withConcrete({ density: 24 }), ['units']],
  [withConcrete({ E: 15e6 }), []],
  [{ friction: { 'slab-fill': 0.5 } }, ['unused-friction']],
])('doubtful input is warned of: %#', async (fields, codes) => {
  const { warnings } = await analyse({ elements: 100, ...fields });
  expect(warnings.map(({ code }) => code)).toEqual(codes);
});

test('massless rock is the limit of light rock', async () => {
  const on = (density) =>
    analyse({
      elements: 100,
      foundation: torul.foundation.map((layer) => ({ ...layer, density })),
      earthquake: { record: { accelerations: [0, 3, -3, 0], dt: 0.2 }, recordAt: 'base', boundaries: 'fixed' },
      outputs: { f: { quantity: 'frequency' }, s: compressionAt(50) },
    });
  const [none, light] = [await on(0), await on(1e-4)];
  expect(gapBetween(none.f, light.f)).toBeLessThan(1e-5);
  expect(gapBetween(none.s, light.s)).toBeLessThan(1e-4);
});

test('the summary says where the slab is most compressed, which CalculiX puts near 20 m', async () => {
  const summary = summarizeDam((await analyse({})).details);
  expect(summary).toMatch(/largest compression of the slab +20[3-6]\d0 at a height of (1[6-9]|2[0-5])/);
});
