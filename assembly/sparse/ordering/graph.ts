import { fillInts, Ints, newInts } from '../../runtime/arrays.js';
import { SparsePattern } from '../pattern.js';
import { Scrambler } from '../scrambler.js';

/** A weighted graph whose arrays are reused from one piece of the dissection to the next. */
export class Graph {
  size: i32 = 0;
  starts: Ints = newInts(1);
  neighbours: Ints = newInts(0);
  edgeWeights: Ints = newInts(0);
  /** How many unknowns each vertex stands for. */
  weights: Ints = newInts(0);
  /** Which part of a bisection each vertex is in. */
  sides: Ints = newInts(0);
  /** The vertex of the next coarser graph that each vertex went into. */
  coarse: Ints = newInts(0);
  private vertexRoom: i32 = 0;
  private edgeRoom: i32 = 0;

  reserve(vertices: i32, edges: i32): void {
    if (vertices > this.vertexRoom) {
      this.vertexRoom = vertices + (vertices >> 3);
      this.starts = newInts(this.vertexRoom + 1);
      this.weights = newInts(this.vertexRoom);
      this.sides = newInts(this.vertexRoom);
      this.coarse = newInts(this.vertexRoom);
    }
    if (edges > this.edgeRoom) {
      this.edgeRoom = edges + (edges >> 3);
      this.neighbours = newInts(this.edgeRoom);
      this.edgeWeights = newInts(this.edgeRoom);
    }
  }

  totalWeight(): i32 {
    let total = 0;
    for (let v = 0; v < this.size; v++) total += this.weights[v];
    return total;
  }
}

function sameRow(pattern: SparsePattern, a: i32, b: i32): bool {
  const startA = pattern.rowStarts[a];
  const startB = pattern.rowStarts[b];
  const length = pattern.rowStarts[a + 1] - startA;
  if (pattern.rowStarts[b + 1] - startB !== length) return false;
  for (let k = 0; k < length; k++) if (pattern.columns[startA + k] !== pattern.columns[startB + k]) return false;
  return true;
}

/** One vertex for each set of unknowns with the same neighbours, such as those of a node. Fills `vertexOf`. */
export function compress(pattern: SparsePattern, vertexOf: Ints): Graph {
  const rowStarts = pattern.rowStarts;
  const columns = pattern.columns;
  const leaders = newInts(pattern.size);
  fillInts(vertexOf, 0, pattern.size, -1);
  let size = 0;
  for (let i = 0; i < pattern.size; i++) {
    if (vertexOf[i] >= 0) continue;
    vertexOf[i] = size;
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
      if (vertexOf[columns[k]] < 0 && sameRow(pattern, i, columns[k])) vertexOf[columns[k]] = size;
    }
    leaders[size++] = i;
  }

  let edges = 0;
  for (let v = 0; v < size; v++) {
    for (let k = rowStarts[leaders[v]]; k < rowStarts[leaders[v] + 1]; k++) {
      if (leaders[vertexOf[columns[k]]] === columns[k]) edges++;
    }
  }
  const graph = new Graph();
  graph.reserve(size, edges);
  graph.size = size;
  edges = 0;
  for (let v = 0; v < size; v++) {
    for (let k = rowStarts[leaders[v]]; k < rowStarts[leaders[v] + 1]; k++) {
      const other = vertexOf[columns[k]];
      if (other === v) graph.weights[v] += 1;
      else if (leaders[other] === columns[k]) graph.neighbours[edges++] = other;
    }
    graph.starts[v + 1] = edges;
  }
  return graph;
}

const SHUFFLE_REACH: i32 = 256;

/** Halves a graph by heavy-edge matching (Karypis and Kumar 1998). */
export class Coarsener {
  private mates: Ints;
  private visits: Ints;
  private edgeTo: Ints;
  private scrambler: Scrambler = new Scrambler();

  constructor(mostVertices: i32) {
    this.mates = newInts(mostVertices);
    this.visits = newInts(mostVertices);
    this.edgeTo = newInts(mostVertices);
  }

  coarsen(fine: Graph, coarse: Graph, heaviest: i32): void {
    this.match(fine, heaviest);
    const mates = this.mates;
    let size = 0;
    for (let v = 0; v < fine.size; v++) fine.coarse[v] = mates[v] < v ? fine.coarse[mates[v]] : size++;
    coarse.reserve(size, fine.starts[fine.size]);
    coarse.size = size;
    fillInts(this.edgeTo, 0, size, -1);
    for (let v = 0; v < fine.size; v++) {
      if (mates[v] < v) continue;
      const merged = fine.coarse[v];
      coarse.weights[merged] = 0;
      coarse.starts[merged + 1] = coarse.starts[merged];
      this.absorb(fine, v, coarse);
      if (mates[v] !== v) this.absorb(fine, mates[v], coarse);
    }
  }

  private match(graph: Graph, heaviest: i32): void {
    const mates = this.mates;
    const visits = this.visits;
    // Shuffled only locally, which is random enough and stays in the cache.
    for (let v = 0; v < graph.size; v++) {
      const other = v - this.scrambler.below(v < SHUFFLE_REACH ? v + 1 : SHUFFLE_REACH);
      visits[v] = visits[other];
      visits[other] = v;
      mates[v] = -1;
    }
    for (let i = 0; i < graph.size; i++) {
      const v = visits[i];
      if (mates[v] >= 0) continue;
      const room = heaviest - graph.weights[v];
      let mate = v;
      let strongest = 0;
      for (let k = graph.starts[v]; k < graph.starts[v + 1]; k++) {
        const other = graph.neighbours[k];
        if (mates[other] >= 0 || graph.edgeWeights[k] <= strongest || graph.weights[other] > room) continue;
        mate = other;
        strongest = graph.edgeWeights[k];
      }
      mates[v] = mate;
      mates[mate] = v;
    }
  }

  private absorb(fine: Graph, vertex: i32, coarse: Graph): void {
    const edgeTo = this.edgeTo;
    const merged = fine.coarse[vertex];
    const start = coarse.starts[merged];
    let end = coarse.starts[merged + 1];
    for (let k = fine.starts[vertex]; k < fine.starts[vertex + 1]; k++) {
      const other = fine.coarse[fine.neighbours[k]];
      if (other === merged) continue;
      if (edgeTo[other] >= start) {
        coarse.edgeWeights[edgeTo[other]] += fine.edgeWeights[k];
      } else {
        edgeTo[other] = end;
        coarse.neighbours[end] = other;
        coarse.edgeWeights[end++] = fine.edgeWeights[k];
      }
    }
    coarse.starts[merged + 1] = end;
    coarse.weights[merged] += fine.weights[vertex];
  }
}
