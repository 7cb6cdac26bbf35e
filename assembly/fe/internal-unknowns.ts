// The four unknowns inside each yielding quadrilateral are condensed out before a solve and recovered after it.
import { Floats } from '../runtime/arrays.js';
import { Block } from './block.js';

/** Moves the internal part of a right-hand side onto the nodes. */
export function condenseInternal(block: Block, x: Floats): void {
  const rows = block.condensation;
  const dofs = block.group.dofs;
  for (let element = 0; element < block.group.count; element++) {
    const own = block.internalStart + 4 * element;
    const r0: f64 = x[own];
    const r1: f64 = x[own + 1];
    const r2: f64 = x[own + 2];
    const r3: f64 = x[own + 3];
    for (let j = 0, at = 48 * element; j < 12; j++, at++) {
      const sum: f64 = rows[at] * r0 + rows[at + 12] * r1 + rows[at + 24] * r2 + rows[at + 36] * r3;
      if (j < 8) x[dofs[8 * element + j]] -= sum;
      else x[own + j - 8] = -sum;
    }
  }
}

export function recoverInternal(block: Block, x: Floats): void {
  const rows = block.condensation;
  const dofs = block.group.dofs;
  for (let element = 0; element < block.group.count; element++) {
    const own = block.internalStart + 4 * element;
    let x0: f64 = x[own];
    let x1: f64 = x[own + 1];
    let x2: f64 = x[own + 2];
    let x3: f64 = x[own + 3];
    for (let j = 0, at = 48 * element; j < 8; j++, at++) {
      const nodal: f64 = x[dofs[8 * element + j]];
      x0 -= rows[at] * nodal;
      x1 -= rows[at + 12] * nodal;
      x2 -= rows[at + 24] * nodal;
      x3 -= rows[at + 36] * nodal;
    }
    x[own] = x0;
    x[own + 1] = x1;
    x[own + 2] = x2;
    x[own + 3] = x3;
  }
}

/** The internal rows of y = `scale` K x, with K the elastic stiffness, which couples them to no node. */
export function multiplyInternal(block: Block, scale: f64, x: Floats, y: Floats): void {
  const stiffness = block.group.internalStiffness;
  for (let element = 0; element < block.group.count; element++) {
    const own = block.internalStart + 4 * element;
    const x0: f64 = scale * x[own];
    const x1: f64 = scale * x[own + 1];
    const x2: f64 = scale * x[own + 2];
    const x3: f64 = scale * x[own + 3];
    for (let i = 0, at = 16 * element; i < 4; i++, at += 4) {
      y[own + i] = stiffness[at] * x0 + stiffness[at + 1] * x1 + stiffness[at + 2] * x2 + stiffness[at + 3] * x3;
    }
  }
}
