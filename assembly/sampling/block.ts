// One operation on a whole block. Operands below `registers` are constants; the target is never an operand.
import { Floats } from '../runtime/arrays.js';
import { choose, Op, truth } from './operation.js';

/** Returns false for an operation that has no loop of its own. */
export function runOperation(m: Floats, registers: i32, op: i32, to: i32, a: i32, b: i32, c: i32, n: i32): bool {
  // An index masked with 0 stays on its constant.
  const ia = a < registers ? 0 : -1;
  const ib = b < registers ? 0 : -1;
  const ic = c < registers ? 0 : -1;
  switch (op) {
    case Op.Add:
      for (let i = 0; i < n; i++) m[to + i] = m[a + (i & ia)] + m[b + (i & ib)];
      return true;
    case Op.Subtract:
      for (let i = 0; i < n; i++) m[to + i] = m[a + (i & ia)] - m[b + (i & ib)];
      return true;
    case Op.Multiply:
      for (let i = 0; i < n; i++) m[to + i] = m[a + (i & ia)] * m[b + (i & ib)];
      return true;
    case Op.Divide:
      for (let i = 0; i < n; i++) m[to + i] = m[a + (i & ia)] / m[b + (i & ib)];
      return true;
    case Op.MultiplyAdd:
      for (let i = 0; i < n; i++) m[to + i] = m[a + (i & ia)] * m[b + (i & ib)] + m[c + (i & ic)];
      return true;
    case Op.Min:
      for (let i = 0; i < n; i++) m[to + i] = Math.min(m[a + (i & ia)], m[b + (i & ib)]);
      return true;
    case Op.Max:
      for (let i = 0; i < n; i++) m[to + i] = Math.max(m[a + (i & ia)], m[b + (i & ib)]);
      return true;
    case Op.LessOrEqual:
      for (let i = 0; i < n; i++)
        m[to + i] = truth(m[a + (i & ia)] <= m[b + (i & ib)], m[a + (i & ia)], m[b + (i & ib)]);
      return true;
    case Op.Select:
      for (let i = 0; i < n; i++) m[to + i] = choose(m[a + (i & ia)], m[b + (i & ib)], m[c + (i & ic)]);
      return true;
    case Op.IsNaN:
      for (let i = 0; i < n; i++) m[to + i] = isNaN(m[a + i]) ? 1 : 0;
      return true;
    case Op.Abs:
      for (let i = 0; i < n; i++) m[to + i] = Math.abs(m[a + i]);
      return true;
    case Op.Sqrt:
      for (let i = 0; i < n; i++) m[to + i] = Math.sqrt(m[a + i]);
      return true;
    case Op.Exp:
      for (let i = 0; i < n; i++) m[to + i] = Math.exp(m[a + i]);
      return true;
    case Op.ExpAffine:
      for (let i = 0; i < n; i++) m[to + i] = Math.exp(m[a + i] * m[b] + m[c]);
      return true;
    case Op.Log:
      for (let i = 0; i < n; i++) m[to + i] = Math.log(m[a + i]);
      return true;
    default:
      return false;
  }
}

/** Eight partial sums, added in the order of the SIMD twin, so that both paths round alike. */
export function sumOf(m: Floats, a: i32, n: i32): f64 {
  const whole = n & ~7;
  let total: f64 = 0;
  for (let lane = 0; lane < 8; lane++) {
    let partial: f64 = 0;
    for (let i = lane; i < whole; i += 8) partial += m[a + i];
    total += partial;
  }
  for (let i = whole; i < n; i++) total += m[a + i];
  return total;
}

/** NaN if any value is. */
export function countFailures(m: Floats, a: i32, n: i32): f64 {
  let count: f64 = 0;
  for (let i = 0; i < n; i++) if (!(m[a + i] > 0)) count += truth(m[a + i] <= 0, m[a + i], 0);
  return count;
}
