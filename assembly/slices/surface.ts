// A slip surface, and where it meets the ground.
import { Status } from './layout.js';
import { Polyline } from './polyline.js';
import { SortedList } from './sorted-list.js';

/** Lengths below this share of the surface's width are rounding. */
export const ROUNDING: f64 = 1e-9;
/** A typed end point may fall short of the ground by this share of the width. */
const SHORTFALL: f64 = 1e-3;

/** The lower half of a circle, or `line` if that has points. The sliding mass lies between `left` and `right`. */
export class Surface {
  line: Polyline;
  centerX: f64 = 0;
  centerY: f64 = 0;
  radius: f64 = 0;
  left: f64 = 0;
  right: f64 = 0;

  constructor(line: Polyline) {
    this.line = line;
  }

  /** @inline */
  isCircle(): bool {
    return this.line.count === 0;
  }

  heightAt(x: f64): f64 {
    if (!this.isCircle()) return this.line.heightAt(x);
    const offset = x - this.centerX;
    return this.centerY - Math.sqrt(Math.max(0, (this.radius - offset) * (this.radius + offset)));
  }

  heightBefore(x: f64): f64 {
    return this.isCircle() ? this.heightAt(x) : this.line.heightBefore(x);
  }

  addVertices(line: Polyline, list: SortedList): void {
    for (let i = 0; i < line.count; i++) this.addInside(line.x(i), list);
  }

  addCrossings(line: Polyline, list: SortedList): void {
    const last = line.count - 1;
    this.crossSegment(this.left, line.y(0), line.x(0), line.y(0), list);
    for (let i = 0; i < last; i++) this.crossSegment(line.x(i), line.y(i), line.x(i + 1), line.y(i + 1), list);
    this.crossSegment(line.x(last), line.y(last), this.right, line.y(last), list);
  }

  private addInside(x: f64, list: SortedList): void {
    const gap = ROUNDING * (this.right - this.left);
    if (x > this.left + gap && x < this.right - gap) list.add(x, gap);
  }

  private crossSegment(x0: f64, y0: f64, x1: f64, y1: f64, list: SortedList): void {
    if (x1 <= x0 || x1 <= this.left || x0 >= this.right) return;
    const slope = (y1 - y0) / (x1 - x0);
    if (this.isCircle()) {
      const above = y0 + slope * (this.centerX - x0) - this.centerY;
      const stretch = 1 + slope * slope;
      const discriminant = stretch * this.radius * this.radius - above * above;
      if (discriminant <= 0) return;
      for (let sign: f64 = -1; sign <= 1; sign += 2) {
        const offset = (sign * Math.sqrt(discriminant) - slope * above) / stretch;
        const x = this.centerX + offset;
        if (x >= x0 && x <= x1 && above + slope * offset <= 0) this.addInside(x, list);
      }
      return;
    }
    const line = this.line;
    for (let i = 1; i < line.count; i++) {
      const from = Math.max(x0, line.x(i - 1));
      const to = Math.min(x1, line.x(i));
      if (to <= from) continue;
      const gapFrom = y0 + slope * (from - x0) - line.heightAt(from);
      const gapTo = y0 + slope * (to - x0) - line.heightBefore(to);
      if (gapFrom * gapTo < 0) this.addInside(from + ((to - from) * gapFrom) / (gapFrom - gapTo), list);
    }
  }

  /** Sets `left` and `right`. Of several masses above the surface, it takes the one whose ends differ most in height. */
  locate(ground: Polyline, marks: SortedList): Status {
    if (!this.isWellFormed()) return Status.BadSurface;
    const line = this.line;
    const groundEnd = ground.x(ground.count - 1);
    this.left = Math.max(ground.x(0), this.isCircle() ? this.centerX - this.radius : line.x(0));
    this.right = Math.min(groundEnd, this.isCircle() ? this.centerX + this.radius : line.x(line.count - 1));
    if (this.right <= this.left) return Status.Misses;
    marks.count = 0;
    marks.add(this.left, 0);
    this.addVertices(ground, marks);
    this.addVertices(line, marks);
    this.addCrossings(ground, marks);
    marks.add(this.right, 0);

    const thin = ROUNDING * (this.right - this.left);
    let from = this.left;
    let greatestDrop: f64 = -1;
    for (let i = 1; i < marks.count; i++) {
      const to = marks.values[i];
      const middle = (marks.values[i - 1] + to) / 2;
      const buried = ground.heightAt(middle) - this.heightAt(middle) > thin;
      if (buried && i < marks.count - 1 && this.coverAt(ground, to) > 10 * thin) continue;
      const drop = Math.abs(this.heightAt(from) - this.heightBefore(to));
      if (buried && drop > greatestDrop) {
        greatestDrop = drop;
        this.left = from;
        this.right = to;
      }
      from = to;
    }
    if (greatestDrop < 0) return Status.Misses;
    const allowed = SHORTFALL * (this.right - this.left);
    const isLeftOpen = this.coverAt(ground, this.left) > allowed;
    const isRightOpen = this.coverAt(ground, this.right) > allowed;
    if ((isLeftOpen && this.left === ground.x(0)) || (isRightOpen && this.right === groundEnd)) {
      return Status.LeavesSection;
    }
    return isLeftOpen || isRightOpen ? Status.EndsUnderground : Status.Solved;
  }

  /** The ground's least height above the surface at x, where either may step. */
  private coverAt(ground: Polyline, x: f64): f64 {
    return Math.min(ground.heightAt(x), ground.heightBefore(x)) - Math.max(this.heightAt(x), this.heightBefore(x));
  }

  /** Only the first and last segments may be vertical: they are cracks. */
  private isWellFormed(): bool {
    if (this.isCircle()) return this.radius > 0;
    const line = this.line;
    for (let i = 2; i < line.count - 1; i++) {
      if (line.x(i) === line.x(i - 1) && line.y(i) !== line.y(i - 1)) return false;
    }
    return line.runsRightward();
  }
}
