import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { analyzeStructure, normalCdf, runStudy, sobolIndices, solveForBeta } from '../../src/index.js';
import * as report from '../../src/report/index.js';
import { fitAxis } from '../../src/report/plots/axis.js';
import { DARK_BAR } from '../../src/report/plots/bars.js';
import { outlineOf } from '../../src/report/plots/contours.js';
import { BLUE, INK, PALE_BLUE, PALE_RED, RED, thinned } from '../../src/report/plots/layers.js';
import { bandOf, colorBands } from '../../src/report/plots/legend.js';
import { areaOf, beam, readPlot, runExample } from './support.js';

const closeTo = (values, digits) => values.map((value) => expect.closeTo(value, digits));

describe('the limit state', () => {
  const draw = async (study) => readPlot(await report.plotLimitState(study, await runStudy(study)));
  const boundaryOf = (plot, reach) =>
    plot
      .lines({ fill: PALE_RED })
      .flat()
      .filter((point) => point.every((value) => Math.abs(value) < reach));

  it('shows R − S as the line at β = 3, touching its circle at the design point', async () => {
    const plot = await draw(beam);
    expect(plot.dots({ fill: INK })[0]).toEqual(closeTo([-2.4, 1.8], 2));
    expect(plot.texts).toContain('Design point: R = 104, S = 104');
    const boundary = boundaryOf(plot, 4.5);
    expect(boundary.length).toBeGreaterThan(50);
    for (const [r, s] of boundary) expect(-0.8 * r + 0.6 * s).toBeCloseTo(3, 2);
    for (const point of plot.lines({ stroke: BLUE })[0]) expect(Math.hypot(...point)).toBeCloseTo(3, 2);
    // The failed side is the corner of low R and high S.
    expect(areaOf(plot.lines({ fill: PALE_RED })[0])).toBeLessThan(25);
  });

  it('draws an ellipse for correlated variables', async () => {
    const plot = await draw({ ...beam, correlation: [['R', 'S', 0.5]] });
    const beta = 150 / Math.sqrt(40 ** 2 + 30 ** 2 - 40 * 30);
    for (const [r, s] of plot.lines({ stroke: BLUE })[0])
      expect(Math.sqrt((r * r - r * s + s * s) / 0.75)).toBeCloseTo(beta, 2);
  });

  it('passes through the design point, in the two most important of many variables', async () => {
    const variables = { T: { type: 'normal', mean: 0, sd: 10 }, ...beam.variables };
    const plot = await draw({ ...beam, variables, limitState: 'R - S - T' });
    expect(plot.texts).toEqual(
      expect.arrayContaining(['R, as a standard normal value', 'S, as a standard normal value']),
    );
    const held = (150 * 10 * 10) / 2600;
    for (const [r, s] of boundaryOf(plot, 4.5)) expect((150 + 40 * r - 30 * s - held) / 50).toBeCloseTo(0, 2);
  });

  it('draws g itself for one variable, and marks where it has no value for two', async () => {
    const one = await draw({ ...beam, variables: { R: beam.variables.R }, limitState: 'R - 100' });
    expect(one.dots({ fill: INK })[0][0]).toBeCloseTo(-2.5, 2);
    expect((await draw({ ...beam, limitState: 'sqrt(R) - sqrt(S)' })).texts).toContain('g has no value');
  });
});

describe('reliability', () => {
  it('draws the importance of a resistance and a load', async () => {
    const plot = readPlot(report.plotImportance(await runStudy(beam)));
    const lengthOf = (fill) => Math.max(...plot.lines({ fill })[0].map(([x]) => x));
    expect([lengthOf(PALE_BLUE), lengthOf(DARK_BAR.fill)]).toEqual(closeTo([64, 36], 1));
  });

  it('paints as failed the share of its own sample that fails', async () => {
    const study = { ...beam, limitState: 'R - S - 100' };
    const { figures } = await report.plotStudy(study, await runStudy(study));
    const plot = readPlot(figures.find(({ name }) => name === 'histogram').svg);
    const share = (fill) =>
      plot.lines({ fill }).reduce((sum, bar) => sum + Math.max(...bar.map(([, y]) => y)) / 100, 0);
    expect(share(RED)).toBeCloseTo(normalCdf(-1), 2);
    expect(share(RED) + share(PALE_BLUE)).toBeCloseTo(1, 2);
  });

  it('does not paint as failed a bar that lies across zero', () => {
    const histogram = { edges: [-1, 1, 3], counts: [40, 60], below: 0, above: 0 };
    const plot = readPlot(report.plotHistogram({ histogram, count: 100, mean: 1.5, sd: 1 }));
    expect(plot.lines({ fill: RED })).toEqual([]);
    expect(plot.texts).toContain('Both');
  });

  it('shows only the bound when no sample failed', async () => {
    const result = await runStudy({ ...beam, limitState: 'R + 1000', method: { name: 'monte-carlo', samples: 5000 } });
    expect(readPlot(report.plotConvergence(result)).texts.join()).toContain('no sample failed');
  });

  it("draws Ishigami's Sobol indices", async () => {
    const uniform = { type: 'uniform', min: -Math.PI, max: Math.PI };
    const problem = {
      variables: { a: uniform, b: uniform, c: uniform },
      limitState: 'sin(a)*(1 + 0.1*c^4) + 7*sin(b)^2',
    };
    const plot = readPlot(report.plotSobolIndices(await sobolIndices(problem)));
    const lengths = (fill) => plot.lines({ fill }).map(([, [x]]) => x);
    expect([...lengths(PALE_BLUE), ...lengths(DARK_BAR.fill)]).toEqual(
      closeTo([0.314, 0.442, 0, 0.558, 0.442, 0.244], 1),
    );
  });

  it('draws a design at the value that was found, and not at the one that the study began with', async () => {
    const problem = { variables: { ...beam.variables, extra: 0 }, limitState: 'R + extra - S' };
    const result = await solveForBeta(problem, {
      solveFor: 'extra',
      range: [-100, 200],
      targetBeta: 4,
      method: 'form',
    });
    const { figures } = await report.plotStudy(problem, result);
    const [search, , section] = figures.map(({ svg }) => readPlot(svg));
    expect(search.dots({ fill: INK })[0]).toEqual(closeTo([50, 4], 1));
    const boundary = section
      .lines({ fill: PALE_RED })
      .flat()
      .filter(([r, s]) => r > -5 && s < 5);
    expect(boundary.length).toBeGreaterThan(20);
    for (const [r, s] of boundary) expect(-0.8 * r + 0.6 * s).toBeCloseTo(4, 2);
  });

  it('puts β at the heights of the outputs that the limit states use, with a curve for each quantity', () => {
    const at = (quantity, height) => ({ quantity: `slab-${quantity}`, height });
    const study = {
      variables: { top: 90 },
      model: {
        type: 'cfrd',
        outputs: { s1: at('compression', 'top'), s10: at('compression', 10), t: at('tension', 40) },
      },
      limitStates: { high: 'fc - s1', low: 'fc-s10', crack: 'ft - t', mixed: 's1 - s10' },
    };
    const betas = { high: 3, low: 1, crack: 2, mixed: 9 };
    const components = Object.fromEntries(
      Object.entries(betas).map(([name, beta]) => [name, { beta, converged: true }]),
    );
    const plot = readPlot(report.plotSlabReliability(study, { components }));
    expect(plot.lines({ stroke: BLUE })).toEqual([[closeTo([1, 10], 1), closeTo([3, 90], 1)]]);
    expect(plot.dots({ stroke: RED })[0]).toEqual(closeTo([2, 40], 1));
  });
});

describe('structures', () => {
  const cantilever = {
    nodes: [
      [0, 0],
      [10, 0],
    ],
    elements: [{ type: 'frame', nodes: [[0, 1]], E: 1000, A: 1, I: 10 }],
    supports: [{ nodes: [0], fix: ['x', 'y', 'rotation'] }],
    loads: [{ nodes: [1], fy: -1 }],
  };

  it('bends a cantilever as beam theory does, by the factor in its title', async () => {
    const plot = readPlot(report.plotDeformedMesh(await analyzeStructure(cantilever)));
    const factor = Number(/× (\d+)/.exec(plot.texts.join())[1]);
    const [points] = plot.lines({ stroke: BLUE });
    expect(points.length).toBeGreaterThan(5);
    for (const [x, y] of points) expect(y).toBeCloseTo((-factor * x * x * (30 - x)) / 60_000, 2);
  });

  it.each([[[0, 1]], [[1, 0]]])('draws its moment above it, on the side in tension, with nodes %j', async (ends) => {
    const elements = [{ ...cantilever.elements[0], nodes: [ends] }];
    const plot = readPlot(report.plotMemberForces(await analyzeStructure({ ...cantilever, elements }), 'moment'));
    const points = [RED, BLUE].flatMap((fill) => plot.lines({ fill }).flat());
    expect(Math.min(...points.map(([, y]) => y))).toBeCloseTo(0, 2);
    expect(points.find(([, y]) => y > 0.85)[0]).toBeCloseTo(0, 2);
    expect(plot.texts.join()).toContain('up to 10');
  });

  it('puts the contours of pure bending at their heights', async () => {
    const details = await analyzeStructure({
      nodes: [
        [0, 0],
        [4, 0],
        [4, 1],
        [0, 1],
      ],
      elements: [{ type: 'quad4', plane: 'stress', nodes: [[0, 1, 2, 3]], E: 1e30, nu: 0 }],
      supports: [
        { nodes: [0], fix: ['x', 'y'] },
        { nodes: [3], fix: ['x'] },
      ],
      loads: [
        { nodes: [1], fx: 1 },
        { nodes: [2], fx: -1 },
      ],
    });
    const plot = readPlot(report.plotDeformedMesh(details, 'xx'));
    // σ = 6 − 12 y, and each colour covers all that is at or above its lower edge.
    const { edges, colors } = colorBands('', -6, 6);
    for (const [band, fill] of colors.entries())
      expect(areaOf(plot.lines({ fill })[0])).toBeCloseTo((4 * (6 - edges[band])) / 12, 2);
  });

  it('outlines any set of cells so that exactly those cells are inside', () => {
    const nodes = Array.from({ length: 36 }, (_, node) => [node % 6, Math.floor(node / 6)]);
    const corners = nodes.flatMap(([x, y], node) => (x < 5 && y < 5 ? [node] : []));
    fc.assert(
      fc.property(fc.subarray(corners), (chosen) => {
        const loops = [[]];
        for (const point of outlineOf(
          chosen.map((node) => [node, node + 1, node + 7, node + 6]),
          nodes,
        )) {
          if (Number.isNaN(point[0])) loops.push([]);
          else loops.at(-1).push(point);
        }
        const sides = loops.flatMap((loop) => loop.map((point, i) => [point, loop.at(i - 1)]));
        const isInside = ([x, y]) => sides.filter(([a, b]) => a[0] <= x && a[1] > y !== b[1] > y).length % 2 === 1;
        expect(corners.filter((node) => isInside(nodes[node]))).toEqual(chosen);
      }),
      { seed: 1 },
    );
  });
});

describe('other analyses', () => {
  it('draws each fragility curve through one half at its median', async () => {
    const { result } = await runExample('seismic/fragility.json', {
      records: { synthetic: { count: 8, duration: 8 } },
      bootstrap: false,
    });
    const [points] = readPlot(report.plotFragility(result)).lines({ stroke: RED });
    const after = points.findIndex(([, probability]) => probability >= 0.5);
    const { median } = Object.values(result.curves)[1];
    expect(points[after - 1][0]).toBeLessThan(median + 0.01);
    expect(points[after][0]).toBeGreaterThan(median - 0.01);
  });

  it("gives a fit's histogram an area of one", async () => {
    const { result } = await runExample('fitting/floods.json', { resamples: 0 });
    const bars = readPlot(report.plotFit(result)).lines({ fill: '#e8eaed' });
    expect(bars.reduce((sum, bar) => sum + areaOf(bar), 0)).toBeCloseTo(1, 2);
  });

  it('draws a slip circle round, about its centre', async () => {
    const { result } = await runExample('slopes/layered-slope.json', { method: 'evaluate' });
    const { center, radius } = result.details[0].surface;
    const [points] = readPlot(report.plotSlipSurface(result.details[0])).lines({ stroke: RED });
    for (const [x, y] of points) expect(Math.hypot(x - center[0], y - center[1])).toBeCloseTo(radius, 1);
  });
});

describe('scales', () => {
  const value = fc.double({ min: -1e30, max: 1e30, noNaN: true }).filter((x) => x === 0 || Math.abs(x) > 1e-30);

  it('spans any values, with distinct ticks that say where they are', () => {
    fc.assert(
      fc.property(fc.array(value, { maxLength: 4 }), fc.boolean(), (values, log) => {
        const { domain, ticks } = fitAxis({ log }, values, 7);
        for (const one of values.filter((x) => !log || x > 0)) expect(one >= domain[0] && one <= domain[1]).toBe(true);
        expect(new Set(ticks.values()).size).toBe(ticks.size);
        expect(ticks.size).toBeGreaterThanOrEqual(2);
        expect(ticks.size).toBeLessThanOrEqual(11);
        for (const [at, text] of ticks) expect(Number(text.replaceAll('−', '-'))).toBe(at);
      }),
      { seed: 1, numRuns: 500 },
    );
  });

  it('has a colour band for any value', () => {
    fc.assert(
      fc.property(value, value, (a, b) => {
        const bands = colorBands('', Math.min(a, b), Math.max(a, b));
        const slack = 2e-3 * (bands.edges[1] - bands.edges[0]);
        expect(a).toBeGreaterThanOrEqual(bands.edges[bandOf(bands, a)] - slack);
        expect(a).toBeLessThanOrEqual(bands.edges[bandOf(bands, a) + 1] + slack);
      }),
      { seed: 1 },
    );
  });

  it('keeps the peaks of a long history', () => {
    const points = Array.from({ length: 200_000 }, (_, i) => [i, i === 77_777 ? 9 : i === 123_457 ? -9 : Math.sin(i)]);
    const kept = thinned(points);
    expect(kept.length).toBeLessThanOrEqual(4001);
    expect(kept.filter(([, y]) => Math.abs(y) === 9)).toHaveLength(2);
  });
});
