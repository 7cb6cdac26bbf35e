/** Linear relations, outputs = T · inputs, in which an input and an output can change places. */
export class Tableau {
  /** One for each input. */
  readonly columns: Float64Array[];

  constructor(columns: Float64Array[]) {
    this.columns = columns;
  }

  /** Gauss–Jordan exchange: the output in `row` becomes the input of `column`, and that input becomes the output. */
  exchange(row: number, column: number): void {
    const pivots = this.columns[column];
    const reciprocal = 1 / pivots[row];
    for (const other of this.columns) {
      if (other === pivots) continue;
      const factor = other[row] * reciprocal;
      for (let i = 0; i < other.length; i++) other[i] -= factor * pivots[i];
      other[row] = -factor;
    }
    for (let i = 0; i < pivots.length; i++) pivots[i] *= reciprocal;
    pivots[row] = reciprocal;
  }
}
