// Matrices for the solver's tests and benchmark: { size, groups, blockOf }.

/** The stiffness of a square, bilinear, plane-stress element with E = 1, by Gauss's 2 × 2 rule. */
function squareStiffness(nu = 0.3) {
  const corners = [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
  ];
  const stiffness = new Float64Array(64);
  for (const [p, q] of corners.map((corner) => corner.map((sign) => sign / Math.sqrt(3)))) {
    const strains = corners.flatMap(([a, b]) => {
      const [dx, dy] = [(a * (1 + b * q)) / 4, (b * (1 + a * p)) / 4];
      return [
        [dx, 0, dy],
        [0, dy, dx],
      ];
    });
    for (const [i, a] of strains.entries()) {
      for (const [j, b] of strains.entries()) {
        const energy = a[0] * (b[0] + nu * b[1]) + a[1] * (nu * b[0] + b[1]) + ((1 - nu) / 2) * a[2] * b[2];
        stiffness[8 * i + j] += energy / (1 - nu * nu);
      }
    }
  }
  return stiffness;
}

/** A plate of square elements. `isFixed(i, j, direction)` holds a node; by default the left edge is clamped. */
export function plate(columns, rows, { isFixed = (i) => i === 0, modulus = () => 1 } = {}) {
  let size = 0;
  const nodes = Array.from({ length: columns + 1 }, (_, i) =>
    Array.from({ length: rows + 1 }, (_, j) => [0, 1].map((direction) => (isFixed(i, j, direction) ? -1 : size++))),
  );
  const groups = [];
  for (let i = 0; i < columns; i++) {
    for (let j = 0; j < rows; j++)
      groups.push([nodes[i][j], nodes[i + 1][j], nodes[i + 1][j + 1], nodes[i][j + 1]].flat());
  }
  const unit = squareStiffness();
  const blockOf = (group) => {
    const scale = modulus(Math.floor(group / rows), group % rows);
    return unit.map((entry) => entry * scale);
  };
  return { size, groups, nodes, blockOf };
}

/** Unit springs between pairs of unknowns; −1 is the ground. */
export function springs(size, groups) {
  return { size, groups, blockOf: () => [1, -1, -1, 1] };
}
