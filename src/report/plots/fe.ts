import { InputError } from '../../base/errors.js';
import { formatNumber } from '../../base/format.js';
import type { FeDetails, FeElements, NodalMotion } from '../../fe/results/details.js';
import type { StressComponent } from '../../fe/schema/outputs.js';
import type { MemberComponent } from '../../fe/span-loads.js';
import { drawChart } from './chart.js';
import { contourLayers, type FieldCell, outlineOf, type Ring } from './contours.js';
import { drawHistory } from './history.js';
import {
  BLUE,
  dots,
  extent,
  GREY,
  INK,
  joined,
  type Layer,
  type Look,
  line,
  PALE_BLUE,
  type Point,
  RED,
  shape,
  spaced,
  together,
} from './layers.js';
import { colorBands } from './legend.js';
import { edgesOf, LENGTH_AXES, largestOf, magnification, moved, sizeOf, undeformedOutline } from './mesh.js';

const STRESSES: Record<StressComponent, string> = {
  xx: 'Stress σxx',
  yy: 'Stress σyy',
  xy: 'Shear stress σxy',
  zz: 'Stress σzz',
  'max-principal': 'Largest principal stress',
  'min-principal': 'Least principal stress',
  'von-mises': 'Von Mises stress',
};
const FORCES: Record<MemberComponent, string> = {
  axial: 'Axial force',
  shear: 'Shear force',
  moment: 'Bending moment',
};
const TRI6_RING = [0, 3, 1, 4, 2, 5];
const MOST_SUPPORTS_AS_SYMBOLS = 30;
const MOST_MEMBERS_CURVED = 2000;

const ofTypes = ({ elements }: FeDetails, ...types: FeElements['type'][]): FeElements[] =>
  elements.filter(({ type }) => types.includes(type));

const ringsOf = (groups: FeElements[]): Ring[] =>
  groups.flatMap(({ nodes }) => nodes.map((cell) => (cell.length === 6 ? TRI6_RING.map((k) => cell[k]) : cell)));

const chords = (groups: FeElements[], nodes: readonly Point[]): Point[] =>
  joined(groups.flatMap((group) => group.nodes.map((ends) => ends.map((node) => nodes[node]))));

/** The displacements along a frame element: Hermite's cubic across it, from the ends' rotations. */
function alongFrame(nodes: readonly Point[], motions: readonly NodalMotion[], [a, b]: number[], count: number) {
  const [dx, dy] = [nodes[b][0] - nodes[a][0], nodes[b][1] - nodes[a][1]];
  const [du, dv] = [motions[b][0] - motions[a][0], motions[b][1] - motions[a][1]];
  const chordRotation = (dx * dv - dy * du) / (dx * dx + dy * dy);
  // After a large rotation the ends are measured from the chord as it now lies.
  const isLarge = Math.abs(chordRotation) > 0.3 || Math.abs(motions[a][2]) > 0.3;
  const turned = isLarge ? Math.atan2(dx * dv - dy * du, dx * (dx + du) + dy * (dy + dv)) : chordRotation;
  const [start, end] = [a, b]
    .map((node) => motions[node][2] - turned)
    .map((angle) => (isLarge ? Math.atan2(Math.sin(angle), Math.cos(angle)) : angle));
  const [ex, ey] = isLarge ? [dx + du, dy + dv] : [dx, dy];
  return spaced(0, 1, count).map((t) => {
    const bow = t * (1 - t) * ((1 - t) * start - t * end);
    return {
      at: [nodes[a][0] + t * dx, nodes[a][1] + t * dy] as Point,
      by: [motions[a][0] + t * du - bow * ey, motions[a][1] + t * dv + bow * ex],
    };
  });
}

function supportsOf({ reactions }: FeDetails, nodes: readonly Point[]): Layer {
  const radius = reactions.length > MOST_SUPPORTS_AS_SYMBOLS ? 1.4 : 4;
  return dots(
    reactions.map(({ node }) => nodes[node]),
    { color: INK, fill: INK, symbol: 'triangle', radius, width: 0.5 },
    'Support',
  );
}

function stressCells({ stresses, elements }: FeDetails, component: StressComponent): FieldCell[] {
  return stresses.flatMap((field) => {
    const byNode = new Map(field.nodes.map((node, row) => [node, field[component][row]]));
    const rings = ringsOf(elements.filter(({ index }) => field.elements.includes(index)));
    return rings.map((ring) => ({ ring, values: ring.map((node) => byNode.get(node) as number) }));
  });
}

/** `motions` are displacements, or a mode's shape, whose size means nothing. */
function drawShape(
  details: FeDetails,
  motions: readonly NodalMotion[],
  shown: { component: StressComponent } | { title: string },
): string {
  const { nodes } = details;
  const solids = ringsOf(ofTypes(details, 'quad4', 'tri6'));
  const frames = ofTypes(details, 'frame').flatMap((group) => group.nodes);
  const bent = frames.map((ends) => alongFrame(nodes, motions, ends, frames.length > MOST_MEMBERS_CURVED ? 2 : 9));
  const largest = largestOf([...motions, ...bent.flat().map(({ by }) => by)]);
  const scale = magnification(nodes, largest, 0.08);
  const factor = 'title' in shown ? (0.08 * sizeOf(nodes)) / (largest || 1) : scale.factor;
  const now = moved(nodes, motions, factor);
  const cells = 'component' in shown ? stressCells(details, shown.component) : [];
  const [low, high] = extent(cells.flatMap(({ values }) => values));
  const colors =
    'component' in shown && cells.length > 0
      ? colorBands(
          `${STRESSES[shown.component]} (the study's units), from ${formatNumber(low)} to ${formatNumber(high)}`,
          low,
          high,
        )
      : undefined;
  const members = bent.map((points) =>
    moved(
      points.map(({ at }) => at),
      points.map(({ by }) => by),
      factor,
    ),
  );
  const links = ofTypes(details, 'spring', 'dashpot');
  return drawChart({
    title: 'title' in shown ? shown.title : `Deformed shape${details.history ? ' at the end' : ''}, ${scale.label}`,
    ...LENGTH_AXES,
    toScale: true,
    colors,
    layers: [
      shape(outlineOf(ringsOf(ofTypes(details, 'fluid')), nodes), { color: 'none', fill: PALE_BLUE }, 'Water'),
      ...(colors
        ? contourLayers(cells, now, colors)
        : [shape(outlineOf(solids, now), { color: 'none', fill: '#e8eaed' })]),
      edgesOf(solids, now),
      shape(outlineOf(solids, now), { color: INK, width: 0.8 }),
      undeformedOutline(solids, nodes),
      line(
        chords(ofTypes(details, 'truss', 'frame'), nodes),
        { color: RED, dash: '4 3', width: 0.9 },
        solids.length > 0 ? undefined : 'Undeformed',
      ),
      line([...chords(ofTypes(details, 'truss'), now), ...joined(members)], { color: BLUE }, 'Members'),
      together(
        line(chords(links, now), { color: GREY }, 'Springs and dashpots'),
        dots(chords(links, now), { color: GREY, radius: 2.5 }, ''),
      ),
      supportsOf(details, now),
    ],
  });
}

/** The deformed shape of an `fe` model, with one stress of its solids. */
export function plotDeformedMesh(details: FeDetails, component: StressComponent = 'von-mises'): string {
  return drawShape(details, details.displacements, { component });
}

/** One mode of vibration of an `fe` model. */
export function plotModeShape(details: FeDetails, mode = 0): string {
  if (!details.modes[mode])
    throw new InputError('mode', `there is no mode ${mode}: the details have ${details.modes.length}`);
  const { shape: found, frequency, period } = details.modes[mode];
  // A mode is a small motion, whatever its normalisation.
  const size = sizeOf(details.nodes);
  const largest = extent(found.map(([x, y, rotation]) => Math.max(Math.hypot(x, y) / size, Math.abs(rotation))))[1];
  const motions = found.map((motion) => motion.map((value) => (1e-6 * value) / largest) as NodalMotion);
  return drawShape(details, motions, {
    title: `Mode ${mode}: ${formatNumber(frequency)} Hz, period ${formatNumber(period)} s`,
  });
}

/** A force along the members of an `fe` model: the parabola through its values at each one's ends and middle. */
export function plotMemberForces(details: FeDetails, component: MemberComponent = 'axial'): string {
  const { nodes } = details;
  const groups = ofTypes(details, 'truss', 'frame');
  const members = groups.flatMap((group) =>
    group.nodes.map((ends, i) => ({ ends, values: group.forces?.[i][component] ?? [0, 0, 0] })),
  );
  const largest = extent(members.flatMap(({ values }) => values.map(Math.abs)))[1];
  const depth = ((component === 'axial' ? 0.035 : 0.09) * sizeOf(nodes)) / (largest || 1);
  const diagrams = members.map(({ ends, values: [start, middle, end] }) => {
    const [[x0, y0], [x1, y1]] = ends.map((node) => nodes[node]);
    const length = Math.hypot(x1 - x0, y1 - y0);
    return spaced(0, 1, members.length > MOST_MEMBERS_CURVED ? 3 : 13).map((t) => {
      const value = start * (1 - t) * (1 - 2 * t) + 4 * middle * t * (1 - t) + end * t * (2 * t - 1);
      // A positive value is drawn to the right of the element, which for a moment is the side in tension.
      const beside = (size: number): Point => [
        x0 + t * (x1 - x0) + (depth * size * (y1 - y0)) / length,
        y0 + t * (y1 - y0) - (depth * size * (x1 - x0)) / length,
      ];
      return { value, beside };
    });
  });
  const side = (sign: 1 | -1, look: Look, label: string): Layer => {
    const size = (value: number): number => sign * Math.max(0, sign * value);
    const some = diagrams.filter((samples) => samples.some(({ value }) => sign * value > 1e-9 * largest));
    const outlines = some.map((samples) => [
      samples[0].beside(0),
      ...samples.map(({ value, beside }) => beside(size(value))),
      samples[samples.length - 1].beside(0),
    ]);
    const peak = extent(some.flat().map(({ value }) => sign * value))[1];
    return shape(joined(outlines), { ...look, width: 0.8 }, `${label}, up to ${formatNumber(peak)}`);
  };
  const [positive, negative] = component === 'axial' ? ['Tension', 'Compression'] : ['Positive', 'Negative'];
  return drawChart({
    title: `${FORCES[component]}${details.history ? ' at the end' : ''}${component === 'moment' ? ', on the side in tension' : ''} (the study's units)`,
    ...LENGTH_AXES,
    toScale: true,
    layers: [
      shape(outlineOf(ringsOf(ofTypes(details, 'quad4', 'tri6')), nodes), { color: 'none', fill: '#e8eaed' }, 'Solids'),
      side(1, { color: BLUE, fill: BLUE, opacity: 0.18 }, positive),
      side(-1, { color: RED, fill: RED, opacity: 0.6 }, negative),
      line(chords(groups, nodes), { color: INK, width: 1.4 }),
      supportsOf(details, nodes),
    ],
  });
}

/** The forces of trusses and frames that are more than the rounding of the others. */
export function forcesCarried(details: FeDetails): MemberComponent[] {
  const forces = ofTypes(details, 'truss', 'frame').flatMap((group) => group.forces ?? []);
  const largest = (component: MemberComponent): number =>
    extent(forces.flatMap((along) => along[component].map(Math.abs)))[1];
  const sizes = { axial: largest('axial'), moment: largest('moment') / sizeOf(details.nodes) };
  return (['axial', 'moment'] as const).filter(
    (component) => sizes[component] > 1e-6 * Math.max(sizes.axial, sizes.moment),
  );
}

/** One output of a dynamic `fe` analysis against time. */
export function plotOutputHistory({ history }: FeDetails, output: string): string {
  if (!history || !Object.hasOwn(history.outputs, output))
    throw new InputError('output', `the details have no history of "${output}"`);
  const trace = { name: output, time: history.time, values: history.outputs[output] };
  return drawHistory(`${output} against time`, `${output} (the study's units)`, [trace]);
}
