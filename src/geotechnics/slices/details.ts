// A solved slope as plain data, and what its reader should be warned of.
import { REVERSED_LAMBDA, Reported, SliceColumn } from '../../../assembly/slices/layout.js';
import { formatCount, formatNumber } from '../../base/format.js';
import type { Run } from '../../engine/run.js';
import type { SlicesSpec } from './schema.js';
import type { SectionLayout } from './section.js';

type Point = [x: number, y: number];

export interface Slice {
  left: number;
  right: number;
  /** In degrees; positive where the base descends in the direction of sliding. */
  baseAngle: number;
  /** 0 is `material`, and k is `layers[k − 1]`. */
  material: number;
  /** With any free water above it. */
  weight: number;
  porePressure: number;
  /** Effective. */
  normalStress: number;
  shearStress: number;
  /** cos α + sin α tan φ / F; null where F is 0. */
  mAlpha: number | null;
}

export interface SlicesDetails {
  procedure: SlicesSpec['procedure'];
  safetyFactor: number;
  direction: 'left' | 'right';
  /** Of Spencer and GLE; null where the equilibrium does not fix it. */
  lambda?: number | null;
  janbuCorrection?: number;
  /** `points` are the corners of the slices' bases. */
  surface: { points: Point[]; center?: Point; radius?: number };
  slices: Slice[];
  /** Of a search. */
  surfacesTried?: number;
  surfacesUnsolved?: number;
  ground: Point[];
  waterTable?: Point[];
  layerTops: Point[][];
  /** Empty text for a material that has no name. */
  materialNames: string[];
}

const finiteOrNull = (value: number): number | null => (Number.isFinite(value) ? value : null);

function linesOf(layout: SectionLayout, values: Float64Array): Point[][] {
  const lines = layout.lines.map(([start, count]) =>
    Array.from({ length: count }, (_, i): Point => [values[start + 2 * i], values[start + 2 * i + 1]]),
  );
  const [left, right] = [lines[0][0][0], lines[0][lines[0].length - 1][0]];
  const across = (line: Point[]): Point[] => {
    if (line.length === 0) return line;
    const [first, last] = [line[0], line[line.length - 1]];
    const before: Point[] = line.length === 1 || first[0] > left ? [[left, first[1]]] : [];
    const after: Point[] = line.length === 1 || last[0] < right ? [[right, last[1]]] : [];
    return [...before, ...(line.length === 1 ? [] : line), ...after];
  };
  return lines.map(across);
}

export function describeSlope(
  spec: SlicesSpec,
  layout: SectionLayout,
  values: Float64Array,
  report: Float64Array,
): SlicesDetails {
  const direction = report[Reported.Direction];
  const rows = Array.from({ length: report[Reported.SliceCount] }, (_, i) =>
    report.subarray(Reported.Count + i * SliceColumn.Count),
  );
  const slices = rows.map((row): Slice => {
    const [left, right] = [row[SliceColumn.Left], row[SliceColumn.Right]];
    const drop = direction * (row[SliceColumn.BaseLeft] - row[SliceColumn.BaseRight]);
    return {
      left,
      right,
      baseAngle: (Math.atan2(drop, right - left) * 180) / Math.PI,
      material: row[SliceColumn.Material],
      weight: row[SliceColumn.Weight],
      porePressure: row[SliceColumn.PorePressure],
      normalStress: row[SliceColumn.NormalStress],
      shearStress: row[SliceColumn.ShearStress],
      mAlpha: finiteOrNull(row[SliceColumn.MAlpha]),
    };
  });
  const points: Point[] = [
    [rows[0][SliceColumn.Left], rows[0][SliceColumn.BaseLeft]],
    ...rows.map((row): Point => [row[SliceColumn.Right], row[SliceColumn.BaseRight]]),
  ];
  const [center, radius]: [Point, number] = [
    [report[Reported.CenterX], report[Reported.CenterY]],
    report[Reported.Radius],
  ];
  const [ground, waterTable, , ...layerTops] = linesOf(layout, values);
  const surfacesTried = report[Reported.SurfacesTried];
  return {
    procedure: spec.procedure,
    safetyFactor: report[Reported.SafetyFactor],
    direction: direction > 0 ? 'right' : 'left',
    ...(['spencer', 'gle'].includes(spec.procedure) && { lambda: finiteOrNull(report[Reported.Lambda]) }),
    ...(spec.janbuCorrection && { janbuCorrection: report[Reported.Correction] }),
    surface: { points, ...(radius > 0 && { center, radius }) },
    slices,
    ...(surfacesTried > 0 && { surfacesTried, surfacesUnsolved: report[Reported.SurfacesUnsolved] }),
    ground,
    ...(waterTable.length > 0 && { waterTable }),
    layerTops,
    materialNames: [spec.material, ...spec.layers.map(({ material }) => material)].map(({ name }) => name ?? ''),
  };
}

/** The height of a polyline, which is level beyond its ends. */
export function heightAt(points: readonly (readonly [number, number])[], x: number): number {
  const next = points.findIndex(([along]) => along > x);
  if (next <= 0) return points[next === 0 ? 0 : points.length - 1][1];
  const [[x0, y0], [x1, y1]] = [points[next - 1], points[next]];
  return y0 + ((y1 - y0) * (x - x0)) / (x1 - x0);
}

/** Layers listed from the bottom up, or by their depths, cover one another. */
function warnOfHiddenMaterials({ ground, layerTops }: SlicesDetails, run: Run): void {
  const tops = [ground, ...layerTops];
  const [left, right] = [ground[0][0], ground[ground.length - 1][0]];
  const corners = [...new Set(tops.flat().map(([x]) => x))]
    .filter((x) => x >= left && x <= right)
    .sort((a, b) => a - b);
  const stations = corners.slice(1).flatMap((x, i) => [0.01, 0.5, 0.99].map((share) => x + share * (corners[i] - x)));
  const hidden = layerTops.findIndex((_, k) =>
    stations.every((x) => {
      const top = Math.min(heightAt(ground, x), heightAt(tops[k], x));
      return layerTops.slice(k).some((later) => heightAt(later, x) >= top);
    }),
  );
  if (hidden < 0) return;
  const advice = 'List layers from the highest down, each by the elevation of its top';
  run.warn(
    'hidden-material',
    `${hidden ? `layers[${hidden - 1}]` : 'material'} is wholly covered by a later layer. ${advice}.`,
  );
}

/** Below this the normal force on a base is unreliable (Whitman and Bailey 1967). */
const LEAST_M_ALPHA = 0.2;

export function warnOfDoubts(spec: SlicesSpec, details: SlicesDetails, report: Float64Array, run: Run): void {
  const { slices, surface, ground, safetyFactor } = details;
  warnOfHiddenMaterials(details, run);
  if (slices.some(({ baseAngle, mAlpha }) => baseAngle < 0 && mAlpha !== null && mAlpha < LEAST_M_ALPHA)) {
    const doubt = `m-alpha is under ${LEAST_M_ALPHA} there, and the safety factor may be too high`;
    run.warn('steep-exit', `The slip surface rises steeply at its toe: ${doubt}.`);
  }
  if (spec.procedure === 'bishop' && surface.radius === undefined) {
    const advice =
      "Bishop's result on a polyline depends on the point that moments are taken about; prefer spencer or gle.";
    run.warn('bishop-on-polyline', advice);
  }
  if ((details.lambda ?? 0) < REVERSED_LAMBDA) {
    const doubt = 'which points to tension between slices. Compare bishop or janbu, or add a tension crack';
    run.warn('reversed-shear', `λ is ${formatNumber(details.lambda ?? 0, 3)}, ${doubt}.`);
  }
  if (details.surfacesTried === undefined) return;

  const ends = [slices[0].left, slices[slices.length - 1].right];
  const width = ends[1] - ends[0];
  const ranges = [spec.surface.leftEnd, spec.surface.rightEnd].map((range) => (range?.[0] === range?.[1] ? [] : range));
  const edges = [ground[0][0], ground[ground.length - 1][0]];
  if (ends.some((x, end) => [edges[end], ...(ranges[end] ?? [])].some((limit) => Math.abs(x - limit) < 1e-3 * width))) {
    const doubt = 'so a lower safety factor may lie beyond it. Extend the ground or the range, or set a bottom';
    run.warn('search-at-limit', `The critical surface ends at a limit of the search, ${doubt}.`);
  }
  // Janbu's safety factor, which stands in on polylines, is usually a tenth below the rigorous one.
  const lowestUnsolved = report[Reported.LowestUnsolved];
  if (lowestUnsolved < (spec.surface.shape === 'polyline' ? 0.85 : 0.97) * safetyFactor) {
    const count = formatCount(details.surfacesUnsolved ?? 0);
    const found = `a simplified procedure gives ${formatNumber(lowestUnsolved)} on one of them`;
    run.warn('unsolved-surfaces', `${spec.procedure} has no solution on ${count} trial surfaces, and ${found}.`);
  }
}
