// A small set of vertices that cuts a graph in two: found on a coarse copy, then refined on each finer one.
import { fillInts, Ints, maxInt, minInt, newInts, quotient, toFloat } from '../../runtime/arrays.js';
import { Scrambler } from '../scrambler.js';
import { GainQueue } from './gain-queue.js';
import { Coarsener, Graph } from './graph.js';

/** The value of `Graph.sides` in the separator. The two parts are 0 and 1. */
export const SEPARATOR: i32 = 2;

const COARSEST_SIZE: i32 = 60;
const SEEDS: i32 = 4;
const MOST_PASSES: i32 = 12;
const LARGEST_SHARE: f64 = 0.7;

export class SeparatorFinder {
  /** The graph to cut. */
  graph: Graph = new Graph();
  private levels: Graph[] = [];
  private scrambler: Scrambler = new Scrambler();
  private sideWeights: Ints = newInts(3);
  private coarsener: Coarsener;
  private queue: GainQueue;
  /** The vertices moved in a pass, so that the last moves can be taken back. */
  private moved: Ints;
  private bestSeeded: Ints;
  private bestSides: Ints;

  constructor(mostVertices: i32) {
    this.coarsener = new Coarsener(mostVertices);
    this.queue = new GainQueue(mostVertices);
    this.moved = newInts(2 * mostVertices);
    this.bestSeeded = newInts(mostVertices);
    this.bestSides = newInts(mostVertices);
  }

  /** Sets `graph.sides` to the best of some attempts. */
  bisect(attempts: i32): void {
    const graph = this.graph;
    let least: f64 = Infinity;
    for (let attempt = 0; attempt < attempts; attempt++) {
      this.cutThroughCoarser(graph, 0);
      least = this.keepIfBetter(graph, least, this.bestSides);
    }
    for (let v = 0; v < graph.size; v++) graph.sides[v] = this.bestSides[v];
  }

  private cutThroughCoarser(graph: Graph, depth: i32): void {
    if (depth === this.levels.length) this.levels.push(new Graph());
    const coarse = this.levels[depth];
    if (graph.size > COARSEST_SIZE) this.coarsener.coarsen(graph, coarse, quotient(graph.totalWeight(), 24) + 1);
    if (graph.size > COARSEST_SIZE && coarse.size < graph.size - (graph.size >> 3)) {
      this.cutThroughCoarser(coarse, depth + 1);
      for (let v = 0; v < graph.size; v++) graph.sides[v] = coarse.sides[graph.coarse[v]];
      this.refine(graph);
      return;
    }
    let least: f64 = Infinity;
    for (let seed = 0; seed < SEEDS; seed++) {
      this.growFrom(graph, this.scrambler.below(graph.size));
      this.refine(graph);
      least = this.keepIfBetter(graph, least, this.bestSeeded);
    }
    for (let v = 0; v < graph.size; v++) graph.sides[v] = this.bestSeeded[v];
  }

  private keepIfBetter(graph: Graph, least: f64, kept: Ints): f64 {
    if (this.cost() >= least) return least;
    for (let v = 0; v < graph.size; v++) kept[v] = graph.sides[v];
    return this.cost();
  }

  /** The separator's weight, made dearer by uneven parts. */
  private cost(): f64 {
    const first = toFloat(this.sideWeights[0]) + 0.01;
    const second = toFloat(this.sideWeights[1]) + 0.01;
    return (toFloat(this.sideWeights[SEPARATOR]) + 0.5) / Math.sqrt(first * second);
  }

  /** Grows part 0 breadth first to about half the weight. Its frontier is the separator. */
  private growFrom(graph: Graph, seed: i32): void {
    const sides = graph.sides;
    const reached = this.moved;
    fillInts(sides, 0, graph.size, 1);
    let lead = graph.totalWeight();
    let count = 0;
    let unreached = seed;
    for (let next = 0; next < graph.size && lead > 0; next++) {
      if (next === count) {
        while (sides[unreached] !== 1) unreached = (unreached + 1) % graph.size;
        reached[count++] = unreached;
        lead -= graph.weights[unreached];
      }
      const v = reached[next];
      sides[v] = 0;
      lead -= graph.weights[v];
      for (let k = graph.starts[v]; k < graph.starts[v + 1]; k++) {
        const other = graph.neighbours[k];
        if (sides[other] !== 1) continue;
        sides[other] = SEPARATOR;
        lead -= graph.weights[other];
        reached[count++] = other;
      }
    }
  }

  private refine(graph: Graph): void {
    const sideWeights = this.sideWeights;
    fillInts(sideWeights, 0, 3, 0);
    for (let v = 0; v < graph.size; v++) sideWeights[graph.sides[v]] += graph.weights[v];
    let side = sideWeights[0] < sideWeights[1] ? 0 : 1;
    let idle = 0;
    for (let pass = 0; pass < MOST_PASSES && idle < 2; pass++) {
      idle = this.pushInto(graph, side) ? 0 : idle + 1;
      side = 1 - side;
    }
  }

  /**
   * A one-sided pass of Fiduccia and Mattheyses (1982): separator vertices join `side` and pull their neighbours on the
   * far side into the separator. It goes on through losses for a while, then returns to the best state it saw.
   */
  private pushInto(graph: Graph, side: i32): bool {
    const sides = graph.sides;
    const queue = this.queue;
    const moved = this.moved;
    const far = 1 - side;
    const heaviest = LARGEST_SHARE * toFloat(this.sideWeights[0] + this.sideWeights[1] + this.sideWeights[SEPARATOR]);
    queue.count = 0;
    for (let v = 0; v < graph.size; v++) if (sides[v] === SEPARATOR) queue.add(v, gainOf(graph, v, far));

    const patience = maxInt(8, minInt(3 * queue.count, 400));
    let least = this.cost();
    let moves = 0;
    let movesKept = 0;
    for (let idle = 0; idle < patience && queue.count > 0; idle++) {
      const v = queue.takeBest();
      if (toFloat(this.sideWeights[side] + graph.weights[v]) > heaviest) break;
      this.place(graph, v, side);
      moved[moves++] = v;
      for (let k = graph.starts[v]; k < graph.starts[v + 1]; k++) {
        const pulled = graph.neighbours[k];
        if (sides[pulled] !== far) continue;
        this.place(graph, pulled, SEPARATOR);
        moved[moves++] = pulled;
        for (let m = graph.starts[pulled]; m < graph.starts[pulled + 1]; m++) {
          if (sides[graph.neighbours[m]] === SEPARATOR) queue.raise(graph.neighbours[m], graph.weights[pulled]);
        }
        queue.add(pulled, gainOf(graph, pulled, far));
      }
      if (this.cost() < least) {
        least = this.cost();
        movesKept = moves;
        idle = -1;
      }
    }
    while (moves > movesKept) {
      const v = moved[--moves];
      this.place(graph, v, sides[v] === side ? SEPARATOR : far);
    }
    return movesKept > 0;
  }

  private place(graph: Graph, vertex: i32, side: i32): void {
    this.sideWeights[graph.sides[vertex]] -= graph.weights[vertex];
    this.sideWeights[side] += graph.weights[vertex];
    graph.sides[vertex] = side;
  }
}

/** How much lighter the separator gets if this vertex leaves it, away from the far side. */
function gainOf(graph: Graph, vertex: i32, far: i32): i32 {
  let gain = graph.weights[vertex];
  for (let k = graph.starts[vertex]; k < graph.starts[vertex + 1]; k++) {
    if (graph.sides[graph.neighbours[k]] === far) gain -= graph.weights[graph.neighbours[k]];
  }
  return gain;
}
