// Limit equilibrium of a slope by the method of slices.
import { Floats, Ints, toFloat } from '../runtime/arrays.js';
import { Analysis } from './analysis.js';
import { CircleSearch } from './circle-search.js';
import { BLOCK, Procedure, Redo, Reported, SliceColumn, Slot, Status } from './layout.js';
import { Polyline } from './polyline.js';
import { MOST_VERTICES, PolylineSearch } from './polyline-search.js';
import { SampleBlock } from './sample-block.js';
import { Section } from './section.js';
import { Surface } from './surface.js';

export { newFloats, newInts } from '../runtime/arrays.js';

class Slope {
  analysis: Analysis;
  circles: CircleSearch;
  polylines: PolylineSearch;
  searchesPolylines: bool = false;

  constructor(analysis: Analysis) {
    const circles = new CircleSearch(analysis);
    this.analysis = analysis;
    this.circles = circles;
    this.polylines = new PolylineSearch(analysis, circles);
  }
}

function lineOf(values: Floats, lines: Ints, index: i32): Polyline {
  return new Polyline(values, lines[2 * index], lines[2 * index + 1]);
}

/** `lines` holds the start in `values` and the point count of the ground, the water, the surface and each layer's top. */
export function createSlope(values: Floats, lines: Ints, layerCount: i32, sliceCount: i32): Slope {
  const section = new Section(values, lineOf(values, lines, 0), lineOf(values, lines, 1));
  const surface = new Surface(lineOf(values, lines, 2));
  for (let k = 0; k < layerCount; k++) section.tops.push(lineOf(values, lines, 3 + k));
  // Two lines cross at most once between neighbouring vertices, and a circle crosses a segment at most twice.
  const vertices = surface.line.count + MOST_VERTICES;
  let mostBreaks = 3 * section.ground.count + 2 * vertices + 4;
  for (let k = 0; k < layerCount; k++) mostBreaks += 3 * section.tops[k].count + vertices + 2;
  return new Slope(new Analysis(section, surface, sliceCount, mostBreaks));
}

export function configure(slope: Slope, procedure: Procedure, direction: f64, searchesPolylines: bool): void {
  slope.analysis.procedure = procedure;
  slope.analysis.direction = direction;
  slope.searchesPolylines = searchesPolylines;
}

function search(slope: Slope): Status {
  const analysis = slope.analysis;
  analysis.tried = 0;
  analysis.unsolved = 0;
  analysis.lowestUnsolved = Infinity;
  const factor = slope.circles.run();
  if (factor === Infinity) {
    return analysis.unsolved > 0
      ? Status.NotConverged
      : analysis.tried > 0
        ? Status.NothingDrives
        : Status.NoSurfaceFound;
  }
  if (slope.searchesPolylines) slope.polylines.run(factor);
  return Status.Solved;
}

function locate(analysis: Analysis): Status {
  const surface = analysis.surface;
  const values = analysis.section.values;
  surface.centerX = values[Slot.CenterX];
  surface.centerY = values[Slot.CenterY];
  surface.radius = values[Slot.Radius];
  return surface.locate(analysis.section.ground, analysis.breaks);
}

/** Solves for the values as they stand. */
export function analyze(slope: Slope, redo: Redo): Status {
  const analysis = slope.analysis;
  if (redo !== Redo.Strength) {
    if (analysis.section.hasOverhang()) return Status.Overhang;
    const status = redo === Redo.Search ? search(slope) : redo === Redo.Surface ? locate(analysis) : Status.Solved;
    if (status !== Status.Solved) return status;
    analysis.cut(analysis.sliceCount);
  }
  return analysis.solve();
}

/** `inputs` has a column of BLOCK values for each of the `slots`. Call it after the analysis at the means. */
export function createBlock(slope: Slope, slots: Ints, slotCount: i32, inputs: Floats): SampleBlock {
  const block = new SampleBlock(slope.analysis, slots, slotCount, inputs);
  block.settle();
  return block;
}

/** Solves one sample of the block, so that it can be reported. */
export function analyzeSample(slope: Slope, redo: Redo, block: SampleBlock, point: i32): Status {
  const values = slope.analysis.section.values;
  for (let k = 0; k < block.slotCount; k++) values[block.slots[k]] = block.inputs[k * BLOCK + point];
  return analyze(slope, redo);
}

/** Returns how many samples were not solved. */
export function analyzeBlock(
  slope: Slope,
  redo: Redo,
  block: SampleBlock,
  count: i32,
  factors: Floats,
  statuses: Ints,
): i32 {
  if (redo === Redo.Strength) block.solve(count, factors);
  let unsolved = 0;
  for (let point = 0; point < count; point++) {
    statuses[point] = Status.Solved;
    if (redo === Redo.Strength && !isNaN(factors[point])) continue;
    statuses[point] = analyzeSample(slope, redo, block, point);
    factors[point] = slope.analysis.safetyFactor;
    if (statuses[point] !== Status.Solved) unsolved++;
  }
  return unsolved;
}

export function reportLength(slope: Slope): i32 {
  const analysis = slope.analysis;
  return Reported.Count + SliceColumn.Count * (analysis.sliceCount + analysis.breaks.capacity);
}

/** Describes the last solution. */
export function report(slope: Slope, output: Floats): void {
  const analysis = slope.analysis;
  const slices = analysis.slices;
  const forces = analysis.forces;
  output[Reported.SafetyFactor] = analysis.safetyFactor;
  output[Reported.Direction] = forces.direction;
  output[Reported.Lambda] = analysis.rigorous.lambda;
  output[Reported.Correction] = analysis.correction;
  output[Reported.CenterX] = analysis.surface.centerX;
  output[Reported.CenterY] = analysis.surface.centerY;
  output[Reported.Radius] = analysis.surface.isCircle() ? analysis.surface.radius : 0;
  output[Reported.SurfacesTried] = toFloat(analysis.tried);
  output[Reported.SurfacesUnsolved] = toFloat(analysis.unsolved);
  output[Reported.LowestUnsolved] = analysis.lowestUnsolved;
  output[Reported.SliceCount] = toFloat(slices.count);
  const factor = analysis.safetyFactor / analysis.correction;
  for (let i = 0; i < slices.count; i++) {
    const row = Reported.Count + i * SliceColumn.Count;
    const tangent = forces.direction * slices.slope[i];
    output[row + SliceColumn.Left] = slices.edgeX[i];
    output[row + SliceColumn.Right] = slices.edgeX[i + 1];
    output[row + SliceColumn.BaseLeft] = slices.edgeY[i];
    output[row + SliceColumn.BaseRight] = slices.edgeY[i + 1];
    output[row + SliceColumn.Material] = toFloat(slices.material[i]);
    output[row + SliceColumn.Weight] = forces.vertical[i];
    output[row + SliceColumn.PorePressure] = (forces.vertical[i] - forces.effective[i]) / slices.width[i];
    output[row + SliceColumn.NormalStress] = forces.normalStress(slices, i, factor);
    output[row + SliceColumn.ShearStress] = forces.shearStress(slices, i, factor);
    output[row + SliceColumn.MAlpha] = (1 + (tangent * forces.friction[i]) / factor) / Math.sqrt(1 + tangent * tangent);
  }
}
