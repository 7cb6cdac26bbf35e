// Cuts the sliding mass into slices. All of this is geometry, so samples that change only materials and loads reuse it.
import { Floats, Ints, newFloats, newInts, toFloat } from '../runtime/arrays.js';
import { Section } from './section.js';
import { SortedList } from './sorted-list.js';
import { ROUNDING, Surface } from './surface.js';

/** What is of one unit weight: a material above or below the water table, or free water. Per unit of that weight. */
export class Zone {
  area: Floats;
  /** Area times the height of its centroid above the middle of the base. */
  moment: Floats;
  isPresent: bool = false;
  /** The zone's part of the driving sum, towards +x: from gravity, and from a unit seismic coefficient. */
  gravityDrive: f64 = 0;
  seismicDrive: f64 = 0;

  constructor(capacity: i32) {
    this.area = newFloats(capacity);
    this.moment = newFloats(capacity);
  }
}

export class Slices {
  count: i32 = 0;
  /** The `count + 1` corners of the bases, from left to right. */
  edgeX: Floats;
  edgeY: Floats;
  width: Floats;
  /** tan α, positive where the base descends towards +x. */
  slope: Floats;
  /** The weight of a slice's horizontal forces in the equation that Bishop or Janbu solves, times sec² α. */
  influence: Floats;
  /** Width times the depth of the base under the water table. */
  head: Floats;
  /** The push of free water towards +x; its moment is that of `freeWater`. */
  thrust: Floats;
  material: Ints;
  /** Two per material: above the water table, then below. */
  zones: Zone[] = [];
  freeWater: Zone;
  /** Runs of slices with one material at the base: where each ends. */
  runEnds: Ints;
  runCount: i32 = 0;
  /** The greatest vertical thickness. */
  depth: f64 = 0;
  /** The greatest distance of the base under its chord, over the chord's length. */
  bulge: f64 = 0;
  /** The height of the point that Bishop takes moments about, once horizontal forces alone are left. */
  private axis: f64 = 0;
  private byMoments: bool = false;

  constructor(capacity: i32, materialCount: i32) {
    this.edgeX = newFloats(capacity + 1);
    this.edgeY = newFloats(capacity + 1);
    this.width = newFloats(capacity);
    this.slope = newFloats(capacity);
    this.influence = newFloats(capacity);
    this.head = newFloats(capacity);
    this.thrust = newFloats(capacity);
    this.material = newInts(capacity);
    this.runEnds = newInts(capacity);
    this.freeWater = new Zone(capacity);
    for (let z = 0; z < 2 * materialCount; z++) this.zones.push(new Zone(capacity));
  }

  /** `wanted` even slices, split again at each corner and change of material, so results vary smoothly with the surface. */
  cut(section: Section, surface: Surface, wanted: i32, byMoments: bool, breaks: SortedList): void {
    breaks.count = 0;
    surface.addVertices(section.ground, breaks);
    surface.addVertices(surface.line, breaks);
    for (let k = 0; k < section.tops.length; k++) {
      surface.addVertices(section.tops[k], breaks);
      surface.addCrossings(section.tops[k], breaks);
    }
    this.placeEdges(surface, wanted, breaks);
    this.byMoments = byMoments;
    this.measureBulge(surface);
    this.fill(section);
    if (section.water.count > 0) this.addWater(section);
  }

  /** The area that a zone's unit weight acts on in a slice. The zone after the last is water, net of its uplift. */
  netArea(zone: i32, i: i32): f64 {
    if (zone === this.zones.length) return this.freeWater.area[i] - this.head[i];
    return this.zones[zone].isPresent ? this.zones[zone].area[i] : 0;
  }

  private placeEdges(surface: Surface, wanted: i32, breaks: SortedList): void {
    const edgeX = this.edgeX;
    const edgeY = this.edgeY;
    const span = surface.right - surface.left;
    const rightY = surface.heightBefore(surface.right);
    edgeX[0] = surface.left;
    edgeY[0] = surface.heightAt(surface.left);
    // A circle is cut at equal angles, which keeps the bases short where it is steep.
    let armX = edgeX[0] - surface.centerX;
    let armY = edgeY[0] - surface.centerY;
    const drop = edgeY[0] - rightY;
    const halfSine = surface.isCircle() ? Math.min(1, Math.sqrt(span * span + drop * drop) / (2 * surface.radius)) : 0;
    const sine = Math.sin((2 * Math.asin(halfSine)) / toFloat(wanted));
    const cosine = Math.sqrt(1 - sine * sine);
    let count = 0;
    let next = 0;
    for (let k = 1; k <= wanted; k++) {
      const turned = armX * cosine - armY * sine;
      armY = armX * sine + armY * cosine;
      armX = turned;
      let x = surface.isCircle() ? surface.centerX + armX : surface.left + (span * toFloat(k)) / toFloat(wanted);
      if (k === wanted) x = surface.right;
      for (; next < breaks.count && breaks.values[next] <= x + ROUNDING * span; next++) {
        edgeX[++count] = breaks.values[next];
        edgeY[count] = surface.heightAt(edgeX[count]);
      }
      if (k < wanted && x - edgeX[count] <= ROUNDING * span) continue;
      edgeX[++count] = x;
      edgeY[count] = surface.isCircle() ? surface.centerY + armY : surface.heightAt(x);
    }
    edgeY[count] = rightY;
    this.count = count;
  }

  /** A polyline's axis is the centre of the circle through its ends and its deepest point. */
  private measureBulge(surface: Surface): void {
    const count = this.count;
    const chordX = this.edgeX[count] - this.edgeX[0];
    const chordY = this.edgeY[count] - this.edgeY[0];
    const squared = chordX * chordX + chordY * chordY;
    let farthest: f64 = 1e-9 * squared;
    let power: f64 = squared / 4;
    for (let i = 1; i < count; i++) {
      const x = this.edgeX[i] - this.edgeX[0];
      const y = this.edgeY[i] - this.edgeY[0];
      if (x * chordY - y * chordX <= farthest) continue;
      farthest = x * chordY - y * chordX;
      power = x * (chordX - x) + y * (chordY - y);
    }
    this.bulge = farthest / squared;
    const center = this.edgeY[0] + chordY / 2 + (chordX * power) / (2 * farthest);
    this.axis = surface.isCircle() ? surface.centerY : Math.max(center, Math.max(this.edgeY[0], this.edgeY[count]));
  }

  /** @inline */
  private leverAt(height: f64): f64 {
    return this.byMoments ? this.axis - height : 1;
  }

  private fill(section: Section): void {
    for (let z = 0; z < this.zones.length; z++) this.zones[z].isPresent = false;
    const isWet = section.water.count > 0;
    const onBoundary = ROUNDING * (this.edgeX[this.count] - this.edgeX[0]);
    this.depth = 0;
    this.runCount = 0;
    for (let i = 0; i < this.count; i++) {
      const width = this.edgeX[i + 1] - this.edgeX[i];
      const x = this.edgeX[i] + width / 2;
      const base = (this.edgeY[i] + this.edgeY[i + 1]) / 2;
      const slope = (this.edgeY[i] - this.edgeY[i + 1]) / width;
      const ground = section.ground.heightAt(x);
      const water = isWet ? section.water.heightAt(x) : base;
      this.width[i] = width;
      this.slope[i] = slope;
      this.influence[i] = this.leverAt(base) * (1 + slope * slope);
      if (ground - base > this.depth) this.depth = ground - base;

      let floor = base;
      let atBase = -1;
      for (let k = section.tops.length; k >= 0; k--) {
        const top = k === 0 ? ground : Math.min(ground, section.tops[k - 1].heightAt(x));
        if (atBase < 0 && (k === 0 || top > base + onBoundary)) atBase = k;
        if (top <= floor) continue;
        const level = water <= floor ? floor : Math.min(water, top);
        if (level > floor) this.addPiece(this.zones[2 * k + 1], i, base, floor, level);
        if (top > level) this.addPiece(this.zones[2 * k], i, base, level, top);
        floor = top;
      }
      this.material[i] = atBase;
      if (i === 0 || atBase !== this.material[i - 1]) this.runCount++;
      this.runEnds[this.runCount - 1] = i + 1;
    }
  }

  private open(zone: Zone): void {
    for (let i = 0; i < this.count; i++) {
      zone.area[i] = 0;
      zone.moment[i] = 0;
    }
    zone.isPresent = true;
    zone.gravityDrive = 0;
    zone.seismicDrive = 0;
  }

  /** @inline */
  private addPiece(zone: Zone, i: i32, base: f64, bottom: f64, top: f64): void {
    if (!zone.isPresent) this.open(zone);
    const area = this.width[i] * (top - bottom);
    const centroid = (bottom + top) / 2;
    zone.area[i] = area;
    zone.moment[i] = area * (centroid - base);
    zone.gravityDrive += area * this.slope[i] * this.leverAt(base);
    zone.seismicDrive += area * this.leverAt(centroid);
  }

  /** Pore water, and the pressure of free water on the ground, on vertical faces and in cracks. */
  private addWater(section: Section): void {
    const ground = section.ground;
    const water = section.water;
    this.open(this.freeWater);
    for (let i = 0; i < this.count; i++) this.thrust[i] = 0;
    let previousTop = this.edgeY[0];
    let previousLevel = water.heightBefore(this.edgeX[0]);
    for (let i = 0; i < this.count; i++) {
      const topLeft = ground.heightAt(this.edgeX[i]);
      const topRight = ground.heightBefore(this.edgeX[i + 1]);
      const levelLeft = water.heightAt(this.edgeX[i]);
      const levelRight = water.heightBefore(this.edgeX[i + 1]);
      this.head[i] = this.width[i] * meanOfPositive(levelLeft - this.edgeY[i], levelRight - this.edgeY[i + 1]);
      this.pressOn(i, this.width[i], topLeft, topRight, levelLeft, levelRight);
      if (topLeft > previousTop || i === 0) this.pressOn(i, 0, previousTop, topLeft, previousLevel, previousLevel);
      else this.pressOn(i - 1, 0, previousTop, topLeft, levelLeft, levelLeft);
      previousTop = topRight;
      previousLevel = levelRight;
    }
    const level = water.heightAt(this.edgeX[this.count]);
    this.pressOn(this.count - 1, 0, previousTop, this.edgeY[this.count], level, level);
  }

  /** Free water on a face of that width, which goes from one height to another, left to right, under those levels. */
  private pressOn(i: i32, width: f64, from: f64, to: f64, levelFrom: f64, levelTo: f64): void {
    const first = levelFrom - from;
    const second = levelTo - to;
    if (first <= 0 && second <= 0) return;
    const pressure = meanOfPositive(first, second);
    // The centre of pressure, as a share of the way along the face.
    let center = (first + 2 * second) / (3 * (first + second));
    if (second < 0) center = first / (3 * (first - second));
    if (first < 0) center = 1 - second / (3 * (second - first));
    const base = (this.edgeY[i] + this.edgeY[i + 1]) / 2;
    const thrust = pressure * (to - from);
    const moment = thrust * (from + center * (to - from) - base);
    const freeWater = this.freeWater;
    this.thrust[i] += thrust;
    freeWater.area[i] += pressure * width;
    freeWater.moment[i] += moment;
    freeWater.gravityDrive +=
      (thrust + pressure * width * this.slope[i]) * this.leverAt(base) - (this.byMoments ? moment : 0);
  }
}

/** @inline The mean of max(0, d), where d runs linearly from one value to another. */
function meanOfPositive(first: f64, second: f64): f64 {
  if (first >= 0 && second >= 0) return (first + second) / 2;
  const peak = Math.max(first, second);
  return peak > 0 ? (peak * peak) / (2 * Math.abs(first - second)) : 0;
}
