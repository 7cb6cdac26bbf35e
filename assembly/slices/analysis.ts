// The safety factor of one surface.
import { fillFloats } from '../runtime/arrays.js';
import { janbuCorrection, solveSimplified } from './bishop-janbu.js';
import { Forces } from './forces.js';
import { HoekBrown } from './hoek-brown.js';
import { LARGEST_SAFETY_FACTOR, Procedure, REVERSED_LAMBDA, Slot, Status } from './layout.js';
import { MorgensternPrice } from './morgenstern-price.js';
import { Section } from './section.js';
import { Slices } from './slices.js';
import { SortedList } from './sorted-list.js';
import { Surface } from './surface.js';
import { Terms } from './terms.js';

const MOST_TANGENT_UPDATES = 60;
const TANGENT_TOLERANCE: f64 = 1e-8;

export class Analysis {
  section: Section;
  surface: Surface;
  slices: Slices;
  forces: Forces;
  rigorous: MorgensternPrice;
  breaks: SortedList;
  procedure: Procedure = Procedure.Bishop;
  sliceCount: i32;
  /** ±1, or 0 for the way that gravity drives each surface. */
  direction: f64 = 0;
  safetyFactor: f64 = NaN;
  correction: f64 = 1;
  /** Of a search: its trials, those with no solution, and the lowest simplified F among those. */
  tried: i32 = 0;
  unsolved: i32 = 0;
  lowestUnsolved: f64 = Infinity;
  /** Above this the simplified F stands in for the rigorous one, which spares a search its hopeless trials. */
  rigorousBelow: f64 = LARGEST_SAFETY_FACTOR;
  private simplified: f64 = NaN;
  private terms: Terms;
  private hoekBrown: HoekBrown;

  constructor(section: Section, surface: Surface, sliceCount: i32, mostBreaks: i32) {
    const capacity = sliceCount + mostBreaks + 2;
    const slices = new Slices(capacity, section.tops.length + 1);
    const forces = new Forces(capacity);
    this.section = section;
    this.surface = surface;
    this.sliceCount = sliceCount;
    this.slices = slices;
    this.forces = forces;
    this.rigorous = new MorgensternPrice(capacity, slices, forces);
    this.breaks = new SortedList(mostBreaks);
    this.terms = new Terms(capacity);
    this.hoekBrown = new HoekBrown(capacity);
  }

  /** @inline */
  isRigorous(): bool {
    return this.procedure >= Procedure.Spencer;
  }

  cut(sliceCount: i32): void {
    const byMoments = this.procedure === Procedure.Bishop || (this.isRigorous() && this.surface.isCircle());
    this.slices.cut(this.section, this.surface, sliceCount, byMoments, this.breaks);
    if (this.isRigorous()) this.rigorous.setShape(this.procedure === Procedure.HalfSine);
  }

  /** Sets `safetyFactor`, for the slices as last cut. */
  solve(): Status {
    this.safetyFactor = LARGEST_SAFETY_FACTOR;
    if (!this.forces.load(this.section, this.slices, this.direction)) return Status.NothingDrives;
    let factor = this.equilibrate(false);
    this.simplified = factor;
    if (this.isRigorous() && factor > 0 && factor < this.rigorousBelow) {
      this.rigorous.setLoads(this.section);
      factor = this.equilibrate(true);
    }
    if (this.procedure === Procedure.CorrectedJanbu) this.correction = janbuCorrection(this.slices, this.forces);
    factor *= this.correction;
    this.safetyFactor = Math.min(factor, LARGEST_SAFETY_FACTOR);
    return isNaN(factor) ? Status.NotConverged : Status.Solved;
  }

  /** The safety factor of a search's trial surface; infinite if it has none. */
  trial(sliceCount: i32): f64 {
    this.cut(sliceCount);
    if (this.slices.depth < this.section.values[Slot.MinDepth]) return Infinity;
    const status = this.solve();
    this.tried++;
    if (status === Status.NotConverged) {
      this.unsolved++;
      if (this.simplified < this.lowestUnsolved) this.lowestUnsolved = this.simplified;
    }
    // A free shape would be drawn towards such roots.
    if (!this.surface.isCircle() && this.rigorous.lambda < REVERSED_LAMBDA) return Infinity;
    return status === Status.Solved ? this.safetyFactor : Infinity;
  }

  private equilibrate(withShear: bool): f64 {
    const forces = this.forces;
    if (!withShear && this.isRigorous()) {
      fillFloats(forces.shearChange, 0, this.slices.count, 0);
      this.rigorous.lambda = NaN;
    }
    if (!withShear && forces.hasHoekBrown) this.hoekBrown.linearize(this.section, this.slices, forces, NaN);
    let previous: f64 = withShear ? this.simplified : NaN;
    for (let updates = 0; updates < MOST_TANGENT_UPDATES; updates++) {
      const factor = withShear
        ? this.rigorous.solve(previous, this.surface.isCircle())
        : solveSimplified(this.terms, this.slices, forces);
      if (!forces.hasHoekBrown || !(factor > 0)) return factor;
      if (updates > 0 && Math.abs(factor - previous) <= TANGENT_TOLERANCE * factor) return factor;
      this.hoekBrown.linearize(this.section, this.slices, forces, factor);
      previous = factor;
    }
    return NaN;
  }
}
