import type { Warning } from '../base/errors.js';
import type { Engine } from '../engine/kernel.js';
import { normalCdf, normalQuantile } from '../probability/standard-normal.js';

/** What a method finds. */
export interface Estimate {
  pf: number;
  /** −Φ⁻¹(pf); negative when failure is the likelier outcome. Null when pf is exactly 0 or 1 by a count. */
  beta: number | null;
  /** False if a search or a target was not reached: the numbers are then the last ones, not an answer. */
  converged: boolean;
  /** The coefficient of variation of a sampled pf; null when no failure was seen. */
  cov?: number | null;
  ci95?: [low: number, high: number];
  seed?: number;
  /** The likeliest point of failure, by variable. */
  designPoint?: Record<string, number>;
  /** Each variable's share of the uncertainty; they add up to 1. */
  importance?: Record<string, number>;
  /** For `limitStates`: each one on its own. */
  components?: Record<string, Estimate>;
  /** The one of them that decides the system's β. */
  governing?: string;
}

/** What every reliability result has besides. */
export interface ResultFrame<Name extends string = string> {
  kind: 'reliability';
  method: Name;
  /** Evaluations of the limit state. */
  calls: number;
  /** Runs of numeric models, which are fewer than `calls` where points share them. */
  modelRuns?: number;
  /** The US Army Corps of Engineers' name for this β; null without a converged one. */
  performanceLevel: PerformanceLevel | null;
  engine: Engine;
  warnings: Warning[];
}

export type ReliabilityResult = Estimate & ResultFrame;

export function fromBeta(beta: number): { pf: number; beta: number } {
  // Adding zero turns −0, which JSON would lose, into 0.
  return { pf: normalCdf(-beta), beta: beta + 0 };
}

export function fromPf(pf: number): { pf: number; beta: number | null } {
  return { pf, beta: pf > 0 && pf < 1 ? 0 - normalQuantile(pf) : null };
}

const LEVELS = [
  [5, 'high'],
  [4, 'good'],
  [3, 'above average'],
  [2.5, 'below average'],
  [2, 'poor'],
  [1.5, 'unsatisfactory'],
  [-Infinity, 'hazardous'],
] as const;

export type PerformanceLevel = (typeof LEVELS)[number][1];

/** The highest level that β reaches, rounding aside. */
export function performanceLevel({ beta, converged }: Estimate): PerformanceLevel | null {
  return beta === null || !converged ? null : (LEVELS.find(([least]) => beta >= least - 1e-9)?.[1] ?? null);
}
