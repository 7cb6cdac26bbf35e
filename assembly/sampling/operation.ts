// The operations of a program, and what each means for one value.
import { betaQuantile, gammaQuantile } from './gamma-beta.js';
import { normalCdf, normalDeviate } from './normal.js';

/** Checkpoints know a program by these numbers, so a new operation goes just before the draws, or at the end. */
export enum Op {
  Add,
  Subtract,
  Multiply,
  Divide,
  MultiplyAdd,
  Min,
  Max,
  Less,
  LessOrEqual,
  Equal,
  Select,
  Abs,
  Sqrt,
  Floor,
  Exp,
  /** exp(a·b + c), with b and c constant. */
  ExpAffine,
  Log,
  Sin,
  Cos,
  NormalCdf,
  Power,
  Expm1,
  Log1p,
  Log10,
  Asin,
  Acos,
  Atan,
  Atan2,
  Sinh,
  Cosh,
  Tanh,
  IsNaN,
  /** a·b, but 0 when a is 0: a derivative through a branch not taken. */
  Chain,
  NormalDeviate,
  GammaQuantile,
  BetaQuantile,
  DrawUniform = 64,
  /** These three are in the order of the ziggurats' shapes. */
  DrawNormal,
  DrawExponential,
  DrawGumbel,
  DrawGamma,
  /** Adds the block's values to a total. */
  Sum,
  /** The sum of `a <= 0`, in one pass. */
  CountFailures,
}

/** @inline A comparison with NaN is NaN, so that no `if` hides one. */
export function truth(holds: bool, a: f64, b: f64): f64 {
  if (holds) return 1;
  return isNaN(a) || isNaN(b) ? NaN : 0;
}

/** @inline */
export function choose(condition: f64, whenTrue: f64, whenFalse: f64): f64 {
  if (condition === 0) return whenFalse;
  return isNaN(condition) ? NaN : whenTrue;
}

export function apply(op: i32, a: f64, b: f64, c: f64, d: f64): f64 {
  switch (op) {
    case Op.Add:
      return a + b;
    case Op.Subtract:
      return a - b;
    case Op.Multiply:
      return a * b;
    case Op.Divide:
      return a / b;
    case Op.MultiplyAdd:
      return a * b + c;
    case Op.Min:
      return Math.min(a, b);
    case Op.Max:
      return Math.max(a, b);
    case Op.Less:
      return truth(a < b, a, b);
    case Op.LessOrEqual:
      return truth(a <= b, a, b);
    case Op.Equal:
      return truth(a === b, a, b);
    case Op.Select:
      return choose(a, b, c);
    case Op.Abs:
      return Math.abs(a);
    case Op.Sqrt:
      return Math.sqrt(a);
    case Op.Floor:
      return Math.floor(a);
    case Op.Exp:
      return Math.exp(a);
    case Op.ExpAffine:
      return Math.exp(a * b + c);
    case Op.Log:
      return Math.log(a);
    case Op.Sin:
      return Math.sin(a);
    case Op.Cos:
      return Math.cos(a);
    case Op.NormalCdf:
      return normalCdf(a);
    case Op.Power:
      return a ** b;
    case Op.Expm1:
      return Math.expm1(a);
    case Op.Log1p:
      return Math.log1p(a);
    case Op.Log10:
      return Math.log10(a);
    case Op.Asin:
      return Math.asin(a);
    case Op.Acos:
      return Math.acos(a);
    case Op.Atan:
      return Math.atan(a);
    case Op.Atan2:
      return Math.atan2(a, b);
    case Op.Sinh:
      return Math.sinh(a);
    case Op.Cosh:
      return Math.cosh(a);
    case Op.Tanh:
      return Math.tanh(a);
    case Op.IsNaN:
      return isNaN(a) ? 1 : 0;
    case Op.Chain:
      return a === 0 ? 0 : a * b;
    case Op.NormalDeviate:
      return normalDeviate(a, b);
    case Op.GammaQuantile:
      return gammaQuantile(a, b, c);
    case Op.BetaQuantile:
      return betaQuantile(a, b, c, d);
    default:
      return NaN;
  }
}
