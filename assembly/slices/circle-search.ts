// The critical circle. A trial is its two ends on the ground and a sag from 0 (as flat as the ground allows) to 1
// (vertical at the upper end, or on the firm bottom). A grid finds the valleys of F, and the simplex method descends them.
import { copyFloats, Floats, maxInt, minInt, newFloats, toFloat } from '../runtime/arrays.js';
import { Analysis } from './analysis.js';
import { GroundPath, MOST_STATIONS } from './ground-path.js';
import { LARGEST_SAFETY_FACTOR, Slot } from './layout.js';
import { NelderMead } from './nelder-mead.js';
import { SortedList } from './sorted-list.js';

const GRID_SLICES = 12;
const GRID_SAGS = 4;
const MOST_VALLEYS = 6;
/** A valley whose grid point is this far above the best so far is not descended. */
const HOPELESS: f64 = 1.3;
/** Half the angle of the flattest arc, in radians. */
const FLATTEST: f64 = 0.005;
/** The shortest chord, as a share of the relief. */
const SHORTEST: f64 = 0.02;
const FREE = -1;

export class CircleSearch extends NelderMead {
  path: GroundPath;
  /** The range of each end, in distance along the ground: left from, left to, right from, right to. */
  limits: Floats = newFloats(4);
  /** The critical circle's left end, right end and sag. */
  best: Floats = newFloats(3);
  private analysis: Analysis;
  private lowest: f64 = Infinity;
  /** The layer whose top the trial circles touch, in place of a sag: a weak seam makes too narrow a valley to find. */
  private touched: i32 = FREE;
  private sliceCount: i32 = 0;
  /** The sag of the last trial. */
  private sag: f64 = 0;
  private lefts: SortedList = new SortedList(MOST_STATIONS);
  private rights: SortedList = new SortedList(MOST_STATIONS);
  private gridFactors: Floats = newFloats(MOST_STATIONS * MOST_STATIONS);
  private gridSags: Floats = newFloats(MOST_STATIONS * MOST_STATIONS);
  private valleys: Floats = newFloats(MOST_STATIONS * MOST_STATIONS);

  constructor(analysis: Analysis) {
    super();
    this.analysis = analysis;
    this.path = new GroundPath(analysis.section.ground);
  }

  /** The lowest F, with its circle left in the analysis's surface; infinite if no circle has one. */
  run(): f64 {
    const section = this.analysis.section;
    this.analysis.surface.line.count = 0;
    this.path.measure();
    for (let i = 0; i < 4; i++)
      this.limits[i] = this.path.distanceAt(section.values[Slot.LeftEndFrom + i], i % 2 === 1);
    this.path.placeStations(this.limits[0], this.limits[1], section.tops, this.lefts);
    this.path.placeStations(this.limits[2], this.limits[3], section.tops, this.rights);
    this.lowest = Infinity;
    for (this.touched = FREE; this.touched < section.tops.length; this.touched++) {
      this.scanGrid();
      this.descendValleys();
    }
    if (this.lowest === Infinity) return Infinity;
    this.touched = FREE;
    this.polish();
    copyFloats(this.best, 0, this.point, 0, 3);
    this.objective();
    return this.lowest;
  }

  override objective(): f64 {
    const left = clamp(this.point[0], this.limits[0], this.limits[1]);
    const right = clamp(this.point[1], this.limits[2], this.limits[3]);
    const sag = clamp(this.point[2], 0, 1);
    if (!this.setCircle(left, right, sag)) return Infinity;
    // Outside its limits F rises, or the simplex would drift away over a plateau.
    const stray = (Math.abs(left - this.point[0]) + Math.abs(right - this.point[1])) / this.path.relief;
    return this.analysis.trial(this.sliceCount) * (1 + 0.01 * (stray + Math.abs(sag - this.point[2])));
  }

  private scanGrid(): void {
    const analysis = this.analysis;
    analysis.rigorousBelow = Math.min(LARGEST_SAFETY_FACTOR, HOPELESS * this.lowest);
    this.sliceCount = minInt(GRID_SLICES, analysis.sliceCount);
    const sags = this.touched === FREE ? GRID_SAGS : 1;
    for (let i = 0; i < this.lefts.count; i++) {
      for (let j = 0; j < this.rights.count; j++) {
        const cell = i * MOST_STATIONS + j;
        this.gridFactors[cell] = Infinity;
        for (let k = 0; k < sags; k++) {
          const sag = (toFloat(k) + 0.6) / toFloat(sags);
          if (!this.setCircle(this.lefts.values[i], this.rights.values[j], sag)) break;
          const factor = analysis.trial(this.sliceCount);
          analysis.rigorousBelow = Math.min(analysis.rigorousBelow, HOPELESS * factor);
          if (factor >= this.gridFactors[cell]) continue;
          this.gridFactors[cell] = factor;
          this.gridSags[cell] = sag;
        }
      }
    }
    analysis.rigorousBelow = LARGEST_SAFETY_FACTOR;
  }

  private isValley(i: i32, j: i32): bool {
    const factor = this.gridFactors[i * MOST_STATIONS + j];
    for (let row = maxInt(0, i - 1); row <= minInt(this.lefts.count - 1, i + 1); row++) {
      for (let column = maxInt(0, j - 1); column <= minInt(this.rights.count - 1, j + 1); column++) {
        // With layers, valleys can be narrower than the grid, so a diagonal neighbour hides none.
        if (row !== i && column !== j && this.analysis.section.tops.length > 0) continue;
        if (this.gridFactors[row * MOST_STATIONS + column] < factor) return false;
      }
    }
    return true;
  }

  private descendValleys(): void {
    const valleys = this.valleys;
    for (let i = 0; i < this.lefts.count; i++) {
      for (let j = 0; j < this.rights.count; j++) {
        valleys[i * MOST_STATIONS + j] = this.isValley(i, j) ? this.gridFactors[i * MOST_STATIONS + j] : Infinity;
      }
    }
    this.sliceCount = this.analysis.sliceCount;
    for (let descents = 0; descents < MOST_VALLEYS; descents++) {
      let cell = 0;
      for (let i = 0; i < this.lefts.count; i++) {
        for (let j = 0; j < this.rights.count; j++) {
          if (valleys[i * MOST_STATIONS + j] >= valleys[cell] && i + j > 0) continue;
          cell = i * MOST_STATIONS + j;
          this.point[0] = this.lefts.values[i];
          this.point[1] = this.rights.values[j];
        }
      }
      if (!(valleys[cell] < HOPELESS * this.lowest)) return;
      valleys[cell] = Infinity;
      this.point[2] = this.gridSags[cell];
      this.descend(0.1, 1e-4, FREE);
    }
  }

  /** Restarts from the best circle, also with each end held at a nearby corner such as the toe, where F has a kink. */
  private polish(): void {
    for (let end = 0; end < 2; end++) {
      const corner = this.path.nearestVertex(this.best[end]);
      if (Math.abs(corner - this.best[end]) > 0.1 * (this.best[1] - this.best[0])) continue;
      copyFloats(this.best, 0, this.point, 0, 3);
      this.point[end] = corner;
      this.descend(0.02, 1e-8, end);
    }
    for (let restarts = 0; restarts < 4; restarts++) {
      const before = this.lowest;
      copyFloats(this.best, 0, this.point, 0, 3);
      this.descend(restarts % 2 === 0 ? -0.01 : 0.01, 1e-8, FREE);
      if (before - this.lowest <= 1e-4 * before) return;
    }
  }

  private descend(reach: f64, tolerance: f64, heldEnd: i32): void {
    const length = this.point[1] - this.point[0];
    this.steps[0] = heldEnd === 0 ? 0 : -reach * length;
    this.steps[1] = heldEnd === 1 ? 0 : reach * length;
    this.steps[2] = this.touched === FREE ? -reach : 0;
    if (!(this.minimize(tolerance) < this.lowest)) return;
    for (let end = 0; end < 2; end++) {
      this.best[end] = clamp(this.point[end], this.limits[2 * end], this.limits[2 * end + 1]);
    }
    this.setCircle(this.best[0], this.best[1], clamp(this.point[2], 0, 1));
    this.best[2] = this.sag;
    this.lowest = this.analysis.trial(this.sliceCount);
  }

  /** False if no circle joins those ends under the ground. */
  private setCircle(left: f64, right: f64, sag: f64): bool {
    const path = this.path;
    const section = this.analysis.section;
    path.visit(left);
    const x0 = path.x;
    const y0 = path.y;
    path.visit(right);
    const run = path.x - x0;
    const rise = path.y - y0;
    const chord = Math.sqrt(run * run + rise * rise);
    if (run <= 1e-4 * chord || chord < SHORTEST * path.relief) return false;

    // Angles are half the arc's, which is also the angle between the chord and the arc at its ends.
    let greatestCotangent = 1 / FLATTEST;
    for (let i = 1; i < path.ground.count - 1; i++) {
      if (path.distances[i] <= left || path.distances[i] >= right) continue;
      const x = path.ground.x(i) - x0;
      const y = path.ground.y(i) - y0;
      const below = x * rise - y * run;
      if (below > 0) greatestCotangent = Math.min(greatestCotangent, (x * (run - x) + y * (rise - y)) / below);
    }
    const flattest = Math.atan2(1, greatestCotangent);
    let deepest = Math.atan2(run, Math.abs(rise));
    const bottom = section.values[Slot.Bottom];
    if (bottom > Math.min(y0, path.y)) return false;
    if (bottom > -Infinity) deepest = Math.min(deepest, touchingAngle(chord, run, y0 + rise / 2 - bottom));
    if (!(deepest >= flattest)) return false;

    let angle = flattest + sag * (deepest - flattest);
    if (this.touched !== FREE) {
      const top = section.tops[this.touched];
      const level = top.heightAt(x0 + run / 2);
      const slope = (top.heightAt(x0 + 0.75 * run) - top.heightAt(x0 + 0.25 * run)) / (run / 2);
      const cosine = 1 / Math.sqrt(1 + slope * slope);
      angle = touchingAngle(chord, (run + slope * rise) * cosine, (y0 + rise / 2 - level) * cosine);
      if (!(angle >= flattest && angle <= deepest)) return false;
    }
    this.sag = deepest > flattest ? (angle - flattest) / (deepest - flattest) : 0;
    const surface = this.analysis.surface;
    const cotangent = 1 / Math.tan(angle);
    surface.centerX = x0 + (run - rise * cotangent) / 2;
    surface.centerY = y0 + (rise + run * cotangent) / 2;
    surface.radius = (chord / 2) * Math.sqrt(1 + cotangent * cotangent);
    surface.left = x0;
    surface.right = path.x;
    return true;
  }
}

/** Of the arc that touches a line `depth` under its chord's middle; `along` is the chord's length along that line. */
function touchingAngle(chord: f64, along: f64, depth: f64): f64 {
  const reach = Math.sqrt(4 * depth * depth + along * along);
  if (depth < 0 || chord > reach * (1 + 1e-12)) return NaN;
  return Math.atan2(2 * depth, along) + Math.acos(Math.min(1, chord / reach));
}

/** @inline */
export function clamp(value: f64, low: f64, high: f64): f64 {
  return Math.min(high, Math.max(low, value));
}
