// The critical convex polyline, by a pattern search on its vertices. It starts from the critical circle and from a
// sliding block on each layer's top, with few segments, and splits them as it settles.
import { copyFloats, Floats, newFloats, toFloat } from '../runtime/arrays.js';
import { Analysis } from './analysis.js';
import { CircleSearch, clamp } from './circle-search.js';
import { Slot } from './layout.js';
import { Polyline } from './polyline.js';

export const MOST_VERTICES = 17;
const MOST_SWEEPS = 400;
const EASINGS = 12;
/** Limits on shapes that can slide: tan 80° at the head, tan 45° at the toe, and tan 60° of bend at a vertex. */
const STEEPEST_HEAD: f64 = 5.67;
const STEEPEST_TOE: f64 = 1;
const SHARPEST_BEND: f64 = 1.733;
/** A trial is its vertices, then the distances of its two ends along the ground. */
const ENDS = 2 * MOST_VERTICES;
const SIZE = ENDS + 2;

export class PolylineSearch {
  private analysis: Analysis;
  private circles: CircleSearch;
  private line: Polyline;
  /** The trial, which the line reads; the best of this descent; that before the last sweep; the best of all. */
  private trial: Floats;
  private kept: Floats = newFloats(SIZE);
  private earlier: Floats = newFloats(SIZE);
  private best: Floats = newFloats(SIZE);
  private factor: f64 = Infinity;
  private lowest: f64 = Infinity;
  private bestCount: i32 = 0;

  constructor(analysis: Analysis, circles: CircleSearch) {
    const trial = newFloats(SIZE);
    this.analysis = analysis;
    this.circles = circles;
    this.trial = trial;
    this.line = new Polyline(trial, 0, 0);
  }

  /** Call it after the search for a circle. That circle stays unless a polyline is lower. */
  run(circleFactor: f64): f64 {
    const surface = this.analysis.surface;
    const left = surface.left;
    const right = surface.right;
    const line = this.line;
    const tops = this.analysis.section.tops;
    this.lowest = circleFactor;
    this.bestCount = 0;
    surface.line = line;
    for (let seed = -1; seed < tops.length; seed++) {
      this.factor = Infinity;
      for (let easing = 0; easing < EASINGS && this.factor === Infinity; easing++) {
        this.start(seed, left, right, toFloat(easing) / toFloat(EASINGS));
      }
      if (this.factor < Infinity) this.descend();
    }
    copyFloats(this.best, 0, this.trial, 0, SIZE);
    line.count = this.bestCount;
    surface.left = line.count > 0 ? line.x(0) : left;
    surface.right = line.count > 0 ? line.x(line.count - 1) : right;
    return this.lowest;
  }

  /** Seed −1 is the circle, and k a block on layer k. `ease` flattens the one and widens the other, until it can slide. */
  private start(seed: i32, left: f64, right: f64, ease: f64): void {
    const surface = this.analysis.surface;
    const line = this.line;
    const ends = this.circles.best;
    const inner = seed < 0 ? 7 : 2;
    // With no points in its line, the surface is the circle.
    line.count = 0;
    for (let i = 1; i <= inner; i++) {
      const share = toFloat(i) / toFloat(inner + 1);
      const x = left + share * (right - left);
      const chord = (1 - share) * surface.heightAt(left) + share * surface.heightAt(right);
      if (seed < 0) line.move(i, x, (1 - ease) * surface.heightAt(x) + ease * chord);
      else line.move(i, x, this.analysis.section.tops[seed].heightAt(x));
    }
    line.count = inner + 2;
    const extra = seed < 0 ? 0 : 2 * ease * (ends[1] - ends[0]);
    this.trial[ENDS] = ends[0] - extra;
    this.trial[ENDS + 1] = ends[1] + extra;
    this.attempt();
  }

  private descend(): void {
    const line = this.line;
    let reach: f64 = 0.04;
    for (; ; reach /= 2) {
      const span = line.x(line.count - 1) - line.x(0);
      let step = reach * span;
      for (let sweeps = 0; sweeps < MOST_SWEEPS && step > 1e-4 * span; sweeps++) {
        const before = this.factor;
        this.sweep(step);
        if (before - this.factor <= 1e-5 * before) step /= 2;
      }
      if (2 * line.count - 1 > MOST_VERTICES) break;
      for (let i = line.count - 1; i > 0; i--) {
        line.move(2 * i, line.x(i), line.y(i));
        line.move(2 * i - 1, (line.x(i) + line.x(i - 1)) / 2, (line.y(i) + line.y(i - 1)) / 2);
      }
      line.count = 2 * line.count - 1;
      copyFloats(this.trial, 0, this.kept, 0, SIZE);
    }
    if (this.factor >= this.lowest) return;
    this.lowest = this.factor;
    this.bestCount = line.count;
    copyFloats(this.kept, 0, this.best, 0, SIZE);
  }

  /** Moves each end, each vertex and each segment both ways, then repeats the whole move while that helps. */
  private sweep(step: f64): void {
    const line = this.line;
    const last = line.count - 1;
    copyFloats(this.kept, 0, this.earlier, 0, SIZE);
    for (let sign: f64 = -1; sign <= 1; sign += 2) {
      const move = sign * step;
      for (let end = 0; end < 2; end++) {
        this.trial[ENDS + end] += move;
        this.attempt();
      }
      for (let i = 1; i < last; i++) {
        this.shift(i, i, 0, move);
        this.shift(i, i, move, move * this.slopeOf(i));
        this.shift(i, i, move, move * this.slopeOf(i + 1));
        if (i + 1 < last) this.shift(i, i + 1, 0, move);
      }
    }
    for (let repeats = 0; repeats < 8; repeats++) {
      for (let i = 0; i < SIZE; i++) this.trial[i] += this.kept[i] - this.earlier[i];
      if (!this.attempt()) return;
    }
  }

  private shift(first: i32, last: i32, x: f64, y: f64): void {
    for (let i = first; i <= last; i++) this.line.move(i, this.line.x(i) + x, this.line.y(i) + y);
    this.attempt();
  }

  /** Of the segment that ends at that vertex. */
  private slopeOf(vertex: i32): f64 {
    const line = this.line;
    return (line.y(vertex) - line.y(vertex - 1)) / (line.x(vertex) - line.x(vertex - 1));
  }

  /** Keeps the trial if it lowers F, and otherwise undoes it. */
  private attempt(): bool {
    const path = this.circles.path;
    const limits = this.circles.limits;
    const surface = this.analysis.surface;
    for (let end = 0; end < 2; end++) {
      this.trial[ENDS + end] = clamp(this.trial[ENDS + end], limits[2 * end], limits[2 * end + 1]);
      path.visit(this.trial[ENDS + end]);
      this.line.move(end * (this.line.count - 1), path.x, path.y);
    }
    surface.left = this.line.x(0);
    surface.right = path.x;
    const factor = this.canSlide() ? this.analysis.trial(this.analysis.sliceCount) : Infinity;
    const isLower = factor < this.factor;
    if (isLower) {
      this.factor = factor;
      copyFloats(this.trial, 0, this.kept, 0, SIZE);
    } else if (this.factor < Infinity) copyFloats(this.kept, 0, this.trial, 0, SIZE);
    return isLower;
  }

  private canSlide(): bool {
    const line = this.line;
    const last = line.count - 1;
    const section = this.analysis.section;
    const ground = section.ground;
    const span = line.x(last) - line.x(0);
    for (let i = 1; i <= last; i++) if (!(line.x(i) - line.x(i - 1) > 0.002 * span)) return false;
    const isHeadLeft = line.y(0) > line.y(last);
    if (-this.slopeOf(1) > (isHeadLeft ? STEEPEST_HEAD : STEEPEST_TOE)) return false;
    if (this.slopeOf(last) > (isHeadLeft ? STEEPEST_TOE : STEEPEST_HEAD)) return false;
    for (let i = 1; i < last; i++) {
      const before = this.slopeOf(i);
      const after = this.slopeOf(i + 1);
      if (after < before - 1e-9 || after - before > SHARPEST_BEND * (1 + before * after)) return false;
      if (line.y(i) < section.values[Slot.Bottom] || line.y(i) > ground.heightAt(line.x(i))) return false;
    }
    for (let i = 1; i < ground.count - 1; i++) {
      const x = ground.x(i);
      if (x > line.x(0) && x < line.x(last) && line.heightAt(x) > ground.y(i)) return false;
    }
    return true;
  }
}
