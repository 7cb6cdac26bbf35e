// Orders the small pieces that dissection leaves, by approximate minimum fill (Rothberg and Eisenstat 1998).
import { Floats, fillInts, Ints, newFloats, newInts, toFloat } from '../../runtime/arrays.js';
import { Graph } from './graph.js';

export const LARGEST_PIECE: i32 = 100;
/** The piece and the separator vertices round it. Any beyond this count are left out of the scores. */
const MOST_SEEN: i32 = 400;

export class MinimumFill {
  private graph: Graph;
  /** One more than a vertex's index in `seen`; 0 for the rest of the graph. */
  private indexOf: Ints;
  private seen: Ints = newInts(MOST_SEEN);
  private adjacent: Ints = newInts(LARGEST_PIECE * MOST_SEEN);
  private clique: Ints = newInts(MOST_SEEN);
  private degrees: Ints = newInts(LARGEST_PIECE);
  private scores: Floats = newFloats(LARGEST_PIECE);

  constructor(graph: Graph) {
    this.graph = graph;
    this.indexOf = newInts(graph.size);
  }

  /** Rearranges `vertices[start .. start + count)` into the order of elimination. */
  order(vertices: Ints, start: i32, count: i32): void {
    const width = this.load(vertices, start, count);
    for (let step = 0; step < count; step++) {
      let pivot = 0;
      for (let i = 1; i < count; i++) if (this.scores[i] < this.scores[pivot]) pivot = i;
      vertices[start + step] = this.seen[pivot];
      this.eliminate(pivot, count, width);
    }
    for (let i = 0; i < width; i++) this.indexOf[this.seen[i]] = 0;
    for (let i = 0; i < count; i++) fillInts(this.adjacent, i * MOST_SEEN, width, 0);
  }

  private load(vertices: Ints, start: i32, count: i32): i32 {
    const graph = this.graph;
    let width = 0;
    while (width < count) {
      this.seen[width] = vertices[start + width];
      this.indexOf[this.seen[width]] = width + 1;
      width++;
    }
    for (let i = 0; i < count; i++) {
      let degree = 0;
      for (let k = graph.starts[this.seen[i]]; k < graph.starts[this.seen[i] + 1]; k++) {
        const other = graph.neighbours[k];
        degree += graph.weights[other];
        if (this.indexOf[other] === 0) {
          if (width === MOST_SEEN) continue;
          this.seen[width++] = other;
          this.indexOf[other] = width;
        }
        this.adjacent[i * MOST_SEEN + this.indexOf[other] - 1] = 1;
      }
      this.degrees[i] = degree;
      this.scores[i] = toFloat(degree) * toFloat(degree);
    }
    return width;
  }

  /** Joins the pivot's neighbours to one another. A score is the pairs of neighbours not known to be joined. */
  private eliminate(pivot: i32, count: i32, width: i32): void {
    const adjacent = this.adjacent;
    const clique = this.clique;
    const weights = this.graph.weights;
    let size = 0;
    for (let i = 0; i < width; i++) if (adjacent[pivot * MOST_SEEN + i] !== 0) clique[size++] = i;
    this.scores[pivot] = Infinity;
    for (let a = 0; a < size && clique[a] < count; a++) {
      const member = clique[a];
      const row = member * MOST_SEEN;
      let degree = this.degrees[member] - weights[this.seen[pivot]];
      adjacent[row + pivot] = 0;
      for (let b = 0; b < size; b++) {
        if (b === a || adjacent[row + clique[b]] !== 0) continue;
        adjacent[row + clique[b]] = 1;
        degree += weights[this.seen[clique[b]]];
      }
      const joined = toFloat(this.degrees[pivot] - weights[this.seen[member]]);
      this.degrees[member] = degree;
      this.scores[member] = toFloat(degree) * toFloat(degree) - joined * joined;
    }
  }
}
