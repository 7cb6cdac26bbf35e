import { InputError } from '../../base/errors.js';
import { formatNumber } from '../../base/format.js';
import { isObject } from '../../base/schema.js';
import type { CfrdDetails } from '../../dam/details.js';
import type { Estimate } from '../../reliability/result.js';
import { modelsOf } from '../models-of.js';
import { drawChart } from './chart.js';
import { contourLayers, outlineOf } from './contours.js';
import { drawHistory } from './history.js';
import { curve, dots, extent, INK, line, PALE_BLUE, type Point, RED, seriesLook, shape, zip } from './layers.js';
import { colorBands } from './legend.js';
import { edgesOf, largestOf, magnification, moved, undeformedOutline } from './mesh.js';

const HEIGHT = 'Height above the base (m)';
const CONCRETE = ['slab', 'plinth'];

/** The deformed section of a `cfrd` model with its vertical stresses. The concrete's are far larger, and left out. */
export function plotDam({ nodes, displacements, parts, history }: CfrdDetails): string {
  const solids = parts.filter(({ stresses }) => stresses);
  const rings = solids.flatMap(({ cells }) => cells);
  const { factor, label } = magnification(nodes, largestOf(rings.flat().map((node) => displacements[node])), 0.02);
  const now = moved(nodes, displacements, factor);
  const cellsOf = (...names: string[]) =>
    parts.filter(({ name }) => names.includes(name)).flatMap(({ cells }) => cells);
  const ground = solids.filter(({ name }) => !CONCRETE.includes(name));
  const cells = ground.flatMap(({ cells: own, stresses = [] }) =>
    own.map((ring, i) => ({ ring, values: ring.map(() => -stresses[i][1]) })),
  );
  const colors = colorBands(
    "Vertical compression, without the rock's own weight (the study's units)",
    ...extent(cells.map(({ values }) => values[0])),
  );
  // The rock and the reservoir reach far beyond the dam, and are cut short.
  const [heel, toe] = extent(
    cellsOf('slab', '3C', '3D')
      .flat()
      .map((node) => nodes[node][0]),
  );
  const margin = 0.15 * (toe - heel);
  return drawChart({
    title: `The dam${history ? ' after the earthquake' : ''}, ${label}`,
    x: { label: 'Downstream (m)', domain: [heel - margin, toe + margin] },
    y: { label: 'Height (m)' },
    toScale: true,
    colors,
    layers: [
      shape(outlineOf(cellsOf('water'), nodes), { color: 'none', fill: PALE_BLUE }, 'Water'),
      ...contourLayers(cells, now, colors),
      edgesOf(rings, now),
      ...ground.map((part, i) =>
        shape(outlineOf(part.cells, now), { color: INK, width: 0.5 }, i ? undefined : 'Zones and layers'),
      ),
      undeformedOutline(rings, nodes),
      shape(outlineOf(cellsOf(...CONCRETE), now), { color: INK, fill: INK, width: 2 }, 'Slab and plinth'),
    ],
  });
}

/** The principal stresses along the face slab of a `cfrd` model. */
export function plotSlabStresses({ slab, history }: CfrdDetails): string {
  const series = history
    ? ([
        ['compression', 'Compression, the most in the earthquake'],
        ['tension', 'Tension, the most in the earthquake'],
        ['staticCompression', 'Compression before it'],
        ['staticTension', 'Tension before it'],
      ] as const)
    : ([
        ['compression', 'Compression'],
        ['tension', 'Tension'],
      ] as const);
  return drawChart({
    title: 'Stresses along the slab',
    x: { label: "Principal stress (the study's units)", zero: true },
    y: { label: HEIGHT, zero: true },
    layers: series.map(([key, label], i) =>
      line(zip(slab[key], slab.heights), seriesLook(i), `${label}: up to ${formatNumber(extent(slab[key])[1])}`),
    ),
  });
}

const HISTORIES = {
  acceleration: {
    title: 'Acceleration of the dam',
    label: 'Acceleration (m/s²)',
    traces: { crestAcceleration: 'Crest', baseAcceleration: 'Base of the rock' },
  },
  displacement: {
    title: 'Displacement of the crest',
    label: 'Displacement (m)',
    traces: { crestX: 'Downstream', crestY: 'Upward' },
  },
  stress: {
    title: 'Largest stresses of the slab',
    label: "Stress (the study's units)",
    traces: { compression: 'Compression', tension: 'Tension' },
  },
};

/** A `cfrd` model's response to its earthquake, against time. */
export function plotDamHistory({ history }: CfrdDetails, quantity: keyof typeof HISTORIES = 'acceleration'): string {
  if (!history) throw new InputError('history', 'is missing: the dam has no `earthquake`');
  const { title, label, traces } = HISTORIES[quantity];
  const named = Object.entries(traces) as [keyof typeof history, string][];
  return drawHistory(
    title,
    label,
    named.map(([key, name]) => ({ name, time: history.time, values: history[key] })),
  );
}

/** The limit states that each use the slab's outputs at one height, grouped by the quantities that they use. */
export function limitStatesOnSlab(study: unknown): Map<string, { name: string; height: number }[]> {
  const dams = modelsOf(study).filter(({ type }) => type === 'cfrd');
  const outputs = new Map(
    dams.flatMap((dam) => Object.entries(dam.outputs ?? {})).map(([name, output]) => [name.normalize('NFC'), output]),
  );
  const { limitStates = {}, variables = {} } = study as Record<string, Record<string, unknown> | undefined>;
  const groups = new Map<string, { name: string; height: number }[]>();
  for (const [name, formula] of Object.entries(limitStates)) {
    const words = typeof formula === 'string' ? formula.normalize('NFC').match(/[\p{L}\p{M}\p{N}_]+/gu) : null;
    const used = (words ?? []).map((word) => outputs.get(word)).filter(isObject);
    const heights = new Set(used.map(({ height }) => (typeof height === 'string' ? variables[height] : height)));
    const [height] = heights;
    if (heights.size !== 1 || typeof height !== 'number') continue;
    const quantities = [...new Set(used.map(({ quantity }) => String(quantity).replace('-', ' ')))].join(' and ');
    groups.set(quantities, [...(groups.get(quantities) ?? []), { name, height }]);
  }
  return groups;
}

/** β along the slab, from a study whose `limitStates` use a `cfrd` model's outputs at several heights. */
export function plotSlabReliability(study: unknown, { components = {} }: Pick<Estimate, 'components'>): string {
  const groups = [...limitStatesOnSlab(study)];
  if (groups.length === 0) throw new InputError('limitStates', "none uses a `cfrd` model's output at a `height`");
  const places = groups.map(([, states]) =>
    states.map(({ name, height }) => ({ height, ...components[name] })).sort((a, b) => a.height - b.height),
  );
  const pointOf = ({ beta, height }: (typeof places)[number][number]): Point => [beta ?? Number.NaN, height];
  const uncounted = places.flat().filter(({ beta }) => beta === null).length;
  return drawChart({
    title: 'Reliability along the slab',
    x: {
      label: `Reliability index β${uncounted > 0 ? ` (none at ${uncounted} of the places, where pf is 0 or 1)` : ''}`,
    },
    y: { label: HEIGHT, zero: true },
    layers: [
      ...places.map((states, i) => {
        const least = extent(states.map(({ beta }) => beta ?? Number.NaN))[0];
        return curve(
          states.map(pointOf),
          seriesLook(i),
          `Against ${groups[i][0]}${Number.isFinite(least) ? `: least β ${least.toFixed(2)}` : ''}`,
        );
      }),
      dots(
        places
          .flat()
          .filter(({ converged }) => !converged)
          .map(pointOf),
        { color: RED, symbol: 'times', radius: 6, width: 2 },
        'Not converged',
      ),
    ],
  });
}
