import { Floats } from '../runtime/arrays.js';
import { MaterialSlot, Slot } from './layout.js';
import { Polyline } from './polyline.js';

/** The cross-section. Material 0 lies under the ground, material k under `tops[k − 1]`; later ones cover earlier ones. */
export class Section {
  values: Floats;
  ground: Polyline;
  /** It has no points where there is no water. */
  water: Polyline;
  tops: Polyline[] = [];

  constructor(values: Floats, ground: Polyline, water: Polyline) {
    this.values = values;
    this.ground = ground;
    this.water = water;
  }

  /** @inline */
  property(material: i32, slot: MaterialSlot): f64 {
    return this.values[Slot.Count + material * MaterialSlot.Count + slot];
  }

  hasOverhang(): bool {
    for (let k = 0; k < this.tops.length; k++) if (!this.tops[k].runsRightward()) return true;
    return !this.ground.runsRightward() || !this.water.runsRightward();
  }
}
