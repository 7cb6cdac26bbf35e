// How the host makes element groups and reaches their arrays: objects cross the boundary as opaque handles.
import { Floats, Ints } from '../runtime/arrays.js';
import { Block } from './block.js';
import { Bar } from './elements/bar.js';
import { CoulombContact } from './elements/coulomb-contact.js';
import { Fluid } from './elements/fluid.js';
import { Link } from './elements/link.js';
import { Quad4 } from './elements/quad4.js';
import { Tri6 } from './elements/tri6.js';
import { ElementGroup, MatrixKind } from './group.js';
import { DruckerPrager } from './materials/drucker-prager.js';
import { Material } from './materials/material.js';
import { MultilinearKinematic } from './materials/multilinear-kinematic.js';

export function newElastic(planeStress: bool): Material {
  return new Material(planeStress);
}

export function newDruckerPrager(planeStress: bool): Material {
  return new DruckerPrager(planeStress);
}

export function newMultilinear(planeStress: bool, curve: Floats, layerCount: i32, waitsForDynamics: bool): Material {
  return new MultilinearKinematic(planeStress, curve, layerCount, waitsForDynamics);
}

export function newBars(count: i32, dofsPerNode: i32): ElementGroup {
  return new Bar(count, dofsPerNode);
}

export function newSolids(count: i32, nodeCount: i32, material: Material): ElementGroup {
  if (nodeCount === 4) return new Quad4(count, material);
  return new Tri6(count, material);
}

export function newFluids(count: i32): ElementGroup {
  return new Fluid(count);
}

export function newLinks(count: i32, nodeCount: i32, dofsPerNode: i32, kind: MatrixKind, fields: Floats): ElementGroup {
  return new Link(count, nodeCount, dofsPerNode, kind, fields);
}

export function newContacts(count: i32, opens: bool, fields: Floats, results: Floats): ElementGroup {
  return new CoulombContact(count, opens, fields, results);
}

export function nodesOf(group: ElementGroup): Ints {
  return group.nodes;
}

export function dofsOf(group: ElementGroup): Ints {
  return group.dofs;
}

export function propertiesOf(group: ElementGroup): Floats {
  return group.properties;
}

export function internalCountOf(group: ElementGroup): i32 {
  return group.internalCount;
}

export function takeStaleness(group: ElementGroup): i32 {
  return group.takeStaleness();
}

export function updateGroup(group: ElementGroup): void {
  group.update();
}

export function resetGroup(group: ElementGroup): void {
  group.reset();
}

export function startDynamics(group: ElementGroup): void {
  group.startDynamics();
}

export function elementMatrix(group: ElementGroup, kind: MatrixKind, element: i32, out: Floats): bool {
  return group.matrix(kind, element, out);
}

export function newBlock(group: ElementGroup, corotates: bool, bornLate: bool, internalStart: i32): Block {
  return new Block(group, corotates, bornLate, internalStart);
}

export function recordBirth(block: Block, state: Floats): void {
  block.recordBirth(state);
}
