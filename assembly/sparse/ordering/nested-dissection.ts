// Nested dissection (George 1973): eliminate two parts of the graph, each in the same way, then what separates them.
import { fillInts, Ints, newInts } from '../../runtime/arrays.js';
import { SparsePattern } from '../pattern.js';
import { compress, Graph } from './graph.js';
import { LARGEST_PIECE, MinimumFill } from './minimum-fill.js';
import { SEPARATOR, SeparatorFinder } from './separator.js';

/** The unknowns in an order of elimination that keeps the factor sparse. */
export function nestedDissection(pattern: SparsePattern): Ints {
  const vertexOf = newInts(pattern.size);
  const graph = compress(pattern, vertexOf);
  const dissection = new Dissection(graph);
  dissection.order(0, graph.size);

  const nextPlace = newInts(graph.size);
  let place = 0;
  for (let k = 0; k < graph.size; k++) {
    nextPlace[dissection.vertices[k]] = place;
    place += graph.weights[dissection.vertices[k]];
  }
  const order = newInts(pattern.size);
  for (let i = 0; i < pattern.size; i++) {
    order[nextPlace[vertexOf[i]]] = i;
    nextPlace[vertexOf[i]] += 1;
  }
  return order;
}

class Dissection {
  vertices: Ints;
  private graph: Graph;
  /** A vertex's index in the piece being cut; −1 outside it. */
  private indexOf: Ints;
  private unsorted: Ints;
  private finder: SeparatorFinder;
  private minimumFill: MinimumFill;

  constructor(graph: Graph) {
    this.graph = graph;
    this.vertices = newInts(graph.size);
    this.indexOf = newInts(graph.size);
    this.unsorted = newInts(graph.size);
    this.finder = new SeparatorFinder(graph.size);
    this.minimumFill = new MinimumFill(graph);
    for (let v = 0; v < graph.size; v++) this.vertices[v] = v;
    fillInts(this.indexOf, 0, graph.size, -1);
  }

  order(start: i32, count: i32): void {
    if (count <= LARGEST_PIECE) {
      this.minimumFill.order(this.vertices, start, count);
      return;
    }
    this.extract(start, count);
    // Most of the arithmetic comes from the first few separators, so they get the most care.
    this.finder.bisect(count > this.graph.size >> 4 ? 3 : 1);
    const first = this.gather(0, start, count);
    const second = this.gather(1, start + first, count);
    this.gather(SEPARATOR, start + first + second, count);
    // A piece that nothing separates is nearly dense, and any order will do.
    if (first === count || second === count) return;
    this.order(start, first);
    this.order(start + first, second);
  }

  private extract(start: i32, count: i32): void {
    const graph = this.graph;
    const piece = this.finder.graph;
    piece.reserve(graph.size, graph.starts[graph.size]);
    piece.size = count;
    for (let i = 0; i < count; i++) {
      this.unsorted[i] = this.vertices[start + i];
      this.indexOf[this.unsorted[i]] = i;
    }
    let edges = 0;
    for (let i = 0; i < count; i++) {
      const v = this.unsorted[i];
      for (let k = graph.starts[v]; k < graph.starts[v + 1]; k++) {
        const other = this.indexOf[graph.neighbours[k]];
        if (other < 0) continue;
        piece.neighbours[edges] = other;
        piece.edgeWeights[edges++] = 1;
      }
      piece.starts[i + 1] = edges;
      piece.weights[i] = graph.weights[v];
    }
    for (let i = 0; i < count; i++) this.indexOf[this.unsorted[i]] = -1;
  }

  /** Lists the piece's vertices on one side, from `start` on, and returns their count. */
  private gather(side: i32, start: i32, count: i32): i32 {
    let end = start;
    for (let i = 0; i < count; i++) if (this.finder.graph.sides[i] === side) this.vertices[end++] = this.unsorted[i];
    return end - start;
  }
}
