// Places on the ground by their distance along it, which unlike x tells apart the points of a vertical face.
import { Floats, newFloats, toFloat } from '../runtime/arrays.js';
import { Polyline } from './polyline.js';
import { SortedList } from './sorted-list.js';

const CORNERS_VISITED = 8;
const OUTCROPS_VISITED = 20;
export const MOST_STATIONS = 5 * CORNERS_VISITED + OUTCROPS_VISITED + 11;

export class GroundPath {
  ground: Polyline;
  /** Of each vertex. */
  distances: Floats;
  /** The highest point less the lowest. */
  relief: f64 = 0;
  /** Set by `visit`. */
  x: f64 = 0;
  y: f64 = 0;
  private climbs: Floats;
  private turns: Floats;

  constructor(ground: Polyline) {
    this.ground = ground;
    this.distances = newFloats(ground.count);
    this.climbs = newFloats(ground.count);
    this.turns = newFloats(ground.count);
  }

  measure(): void {
    const ground = this.ground;
    let lowest = ground.y(0);
    let highest = lowest;
    let heading: f64 = 0;
    for (let i = 1; i < ground.count; i++) {
      const run = ground.x(i) - ground.x(i - 1);
      const rise = ground.y(i) - ground.y(i - 1);
      this.distances[i] = this.distances[i - 1] + Math.sqrt(run * run + rise * rise);
      this.climbs[i] = this.climbs[i - 1] + Math.abs(rise);
      this.turns[i - 1] = i === 1 ? 0 : Math.abs(Math.atan2(rise, run) - heading);
      heading = Math.atan2(rise, run);
      lowest = Math.min(lowest, ground.y(i));
      highest = Math.max(highest, ground.y(i));
    }
    this.relief = highest > lowest ? highest - lowest : this.distances[ground.count - 1] / 10;
  }

  visit(distance: f64): void {
    const ground = this.ground;
    let i = 1;
    while (i < ground.count - 1 && this.distances[i] < distance) i++;
    const length = this.distances[i] - this.distances[i - 1];
    const back = length > 0 ? (this.distances[i] - distance) / length : 0;
    this.x = ground.x(i) - back * (ground.x(i) - ground.x(i - 1));
    this.y = ground.y(i) - back * (ground.y(i) - ground.y(i - 1));
  }

  /** On a vertical face, the distance of its first point, or of its last. */
  distanceAt(x: f64, takesLast: bool): f64 {
    const ground = this.ground;
    let i = 0;
    while (i < ground.count && (ground.x(i) < x || (takesLast && ground.x(i) === x))) i++;
    if (i === 0) return 0;
    if (i === ground.count) return this.distances[i - 1];
    const share = (x - ground.x(i - 1)) / (ground.x(i) - ground.x(i - 1));
    return this.distances[i - 1] + share * (this.distances[i] - this.distances[i - 1]);
  }

  nearestVertex(distance: f64): f64 {
    let nearest: f64 = 0;
    for (let i = 1; i < this.ground.count; i++) {
      if (Math.abs(this.distances[i] - distance) < Math.abs(nearest - distance)) nearest = this.distances[i];
    }
    return nearest;
  }

  /** Trial ends within a range: at outcrops, at and around the sharpest corners, up the faces, and thinly everywhere. */
  placeStations(from: f64, to: f64, tops: Polyline[], stations: SortedList): void {
    const last = this.ground.count - 1;
    const gap = Math.min(this.relief, to - from) / 8;
    stations.count = 0;
    for (let k = 0; k < tops.length; k++) this.addOutcrops(tops[k], from, to, stations);
    for (let pass = 0; pass < 3; pass++) {
      const offset = this.relief * (pass === 0 ? 0 : pass === 1 ? 0.25 : 0.8);
      for (let i = 1; i < last; i++) {
        if (!this.isSharp(i)) continue;
        addWithin(stations, this.distances[i] - offset, from, to, pass === 0 ? 0 : gap);
        addWithin(stations, this.distances[i] + offset, from, to, pass === 0 ? 0 : gap);
      }
    }
    let i = 1;
    for (let k = 1; k < 5 && this.climbs[last] > 0; k++) {
      const climb = (this.climbs[last] * toFloat(k)) / 5;
      while (this.climbs[i] < climb) i++;
      const back = (this.climbs[i] - climb) / (this.climbs[i] - this.climbs[i - 1]);
      addWithin(stations, this.distances[i] - back * (this.distances[i] - this.distances[i - 1]), from, to, gap);
    }
    for (let k = 0; k <= 6; k++) stations.add(from + ((to - from) * toFloat(k)) / 6, (to - from) / 16);
  }

  /** A thin weak layer can slide on its own where it comes out of the face. */
  private addOutcrops(top: Polyline, from: f64, to: f64, stations: SortedList): void {
    const ground = this.ground;
    for (let i = 1; i < ground.count && stations.count < OUTCROPS_VISITED; i++) {
      const before = ground.y(i - 1) - top.heightAt(ground.x(i - 1));
      const after = ground.y(i) - top.heightAt(ground.x(i));
      if (before * after >= 0) continue;
      const length = this.distances[i] - this.distances[i - 1];
      addWithin(stations, this.distances[i - 1] + (length * before) / (before - after), from, to, 0);
    }
  }

  private isSharp(vertex: i32): bool {
    let sharper = 0;
    for (let i = 1; i < this.ground.count - 1 && sharper < CORNERS_VISITED; i++) {
      if (this.turns[i] > this.turns[vertex] || (this.turns[i] === this.turns[vertex] && i < vertex)) sharper++;
    }
    return this.turns[vertex] > 0.01 && sharper < CORNERS_VISITED;
  }
}

function addWithin(stations: SortedList, distance: f64, from: f64, to: f64, gap: f64): void {
  if (distance >= from && distance <= to) stations.add(distance, gap);
}
