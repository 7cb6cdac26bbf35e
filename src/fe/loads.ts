// Loads, each broken into terms that are one number times a pattern of forces.
import { formatValue } from '../base/format.js';
import type { Quantity } from '../base/schema.js';
import { suggest } from '../base/suggest.js';
import { integrateEdge } from './edges.js';
import type { Vector } from './kernel.js';
import type { PartPlan } from './parts/part.js';
import { FRACTION, NOT_NEGATIVE, type Property, type Read, readProperty } from './properties.js';
import type { LoadSpec } from './schema/loads.js';
import { Scope } from './scope.js';
import { axisOf, equivalentForces, type SpanLoad } from './span-loads.js';
import type { Structure } from './structure.js';
import { listed } from './topology.js';

interface Pattern {
  amount: Property;
  /** The part that it acts on, and so waits for. */
  part?: PartPlan;
  /** Other properties that scale the pattern, and those that change its form. */
  scaledBy?: Property[];
  shapedBy?: Property[];
  add(amount: number, read: Read, forces: Vector): void;
  /** What it puts along one element of its part. */
  onMember?(element: number, amount: number, read: Read): SpanLoad | undefined;
}

export interface LoadTerm extends Pattern {
  stage: number;
  /** The [time, factor] points of a dynamic load. */
  history?: Property[][];
}

type Field = keyof LoadSpec;
type Binder = (spec: LoadSpec, scope: Scope, structure: Structure) => Pattern[];

const NODAL = ['fx', 'fy', 'moment'] as const;
const ON_EDGES = ['pressure', 'tx', 'ty', 'unitWeight'] as const;
const ON_MEMBERS = ['qx', 'qy', 'q', 'px', 'py'] as const;

function given<Name extends Field>(spec: LoadSpec, names: readonly Name[]): [Name, Quantity][] {
  return names.filter((name) => spec[name] !== undefined).map((name) => [name, spec[name] as Quantity]);
}

function groupBy<Item, Key>(items: readonly Item[], keyOf: (item: Item) => Key): [Key, Item[]][] {
  const groups = new Map<Key, Item[]>();
  for (const item of items) groups.get(keyOf(item))?.push(item) ?? groups.set(keyOf(item), [item]);
  return [...groups];
}

export function partsNamed(name: string, parts: readonly PartPlan[], scope: Scope): PartPlan[] {
  const found = parts.filter((part) => part.name === name);
  if (found.length > 0) return found;
  const known = [...new Set(parts.flatMap((part) => part.name ?? []))];
  throw scope.error(`no elements of a fitting type are named ${formatValue(name)}; ${suggest(name, known)}`);
}

const bindNodal: Binder = (spec, scope, { topology, unknowns }) =>
  given(spec, NODAL).map(([name, value]) => {
    const loaded = topology.nodesOf(spec, scope).map((node) => unknowns.require(node, NODAL.indexOf(name), scope));
    return {
      amount: scope.bind(value, name),
      add(amount, _, { view }) {
        for (const unknown of loaded) view[unknown] += amount;
      },
    };
  });

const bindEdges: Binder = (spec, scope, structure) => {
  const { topology, unknowns } = structure;
  if ((spec.waterLevel === undefined) !== (spec.unitWeight === undefined))
    throw scope.error('needs both `waterLevel` and `unitWeight`');
  return groupBy(topology.edgesOf(spec, scope), ({ owner }) => owner).flatMap(([part, edges]) =>
    given(spec, ON_EDGES).map(([name, value]): Pattern => {
      const level = name === 'unitWeight' ? scope.bind(spec.waterLevel as Quantity, 'waterLevel') : undefined;
      const thickness = part.thickness as Property;
      return {
        amount: scope.bind(value, name, level && NOT_NEGATIVE),
        part,
        scaledBy: [thickness],
        shapedBy: level && [level],
        add(amount, read, { view }) {
          const scale = amount * read(thickness.parameter);
          const coordinates = structure.coordinates.view;
          const top = level ? read(level.parameter) : Infinity;
          for (const { nodes } of edges) {
            integrateEdge(nodes, coordinates, top, (k, normalX, normalY, depth, sign) => {
              const x = unknowns.at(nodes[k], 0);
              if (name === 'tx' || name === 'ty') {
                view[name === 'tx' ? x : x + 1] += scale * sign * Math.sqrt(normalX * normalX + normalY * normalY);
                return;
              }
              view[x] -= scale * (level ? depth : 1) * normalX;
              view[x + 1] -= scale * (level ? depth : 1) * normalY;
            });
          }
        },
      };
    }),
  );
};

/** A force in x, y, on a member's own axes. */
function resolve(x: number, y: number, { cos, sin }: { cos: number; sin: number }): SpanLoad {
  return { along: cos * x + sin * y, across: cos * y - sin * x };
}

const bindMembers: Binder = (spec, scope, structure) => {
  const { topology, unknowns } = structure;
  const isListed = scope.choose(spec, ['members', 'group']) === 'members';
  const members = (spec.members ?? topology.elementsOf({ group: spec.group }, scope, 'line')).map((nodes, k) => {
    const member = topology.membersAt(nodes).find(({ part }) => part.type === 'frame');
    if (!member)
      throw scope.error(
        `no frame element joins the nodes ${listed(nodes)}`,
        ...(isListed ? ['members', k] : ['group']),
      );
    return { ...member, reversed: member.part.elements[member.element][0] !== nodes[0] };
  });
  if (spec.at !== undefined && spec.px === undefined && spec.py === undefined)
    throw scope.error('goes with `px` or `py`', 'at');
  return groupBy(members, ({ part }) => part).flatMap(([part, own]) =>
    given(spec, ON_MEMBERS).map(([name, value]): Pattern => {
      const position = name[0] === 'p' ? scope.bind(spec.at ?? 0.5, 'at', FRACTION) : undefined;
      const reversals = new Map(own.map(({ element, reversed }) => [element, reversed]));
      if (reversals.size < own.length) throw scope.error('names a member twice', 'members');
      function onMember(element: number, amount: number, read: Read): SpanLoad | undefined {
        const reversed = reversals.get(element);
        if (reversed === undefined) return undefined;
        if (name === 'q') return { along: 0, across: reversed ? -amount : amount };
        const axis = axisOf(part.elements[element], structure.coordinates.view);
        const load = name[1] === 'x' ? resolve(amount, 0, axis) : resolve(0, amount, axis);
        if (position) load.at = reversed ? 1 - readProperty(position, read) : readProperty(position, read);
        return load;
      }
      return {
        amount: scope.bind(value, name),
        part,
        shapedBy: position && [position],
        onMember,
        add(amount, read, { view }) {
          for (const element of reversals.keys()) {
            const { length, cos, sin } = axisOf(part.elements[element], structure.coordinates.view);
            const forces = equivalentForces(onMember(element, amount, read) as SpanLoad, length);
            for (const [end, node] of part.elements[element].entries()) {
              const x = unknowns.at(node, 0);
              view[x] += cos * forces[3 * end] - sin * forces[3 * end + 1];
              view[x + 1] += sin * forces[3 * end] + cos * forces[3 * end + 1];
              view[x + 2] += forces[3 * end + 2];
            }
          }
        },
      };
    }),
  );
};

const bindGravity: Binder = ({ gravity = 0, on }, scope, structure) => {
  const { kernel, assembler, topology } = structure;
  const heavy = topology.parts.filter(({ weightFactors }) => weightFactors);
  const parts = on ? [...new Set(on.flatMap((name, k) => partsNamed(name, heavy, scope.within('on', k))))] : heavy;
  const isWeightless = ({ weightFactors = [] }: PartPlan) =>
    weightFactors.some(({ parameter }) => parameter.column < 0 && parameter.nominal === 0);
  if (parts.every(isWeightless)) throw scope.error('acts on nothing: give the elements a `density`', 'gravity');
  const pulls = Array.isArray(gravity)
    ? gravity.map((value, axis) => ({ amount: scope.within('gravity').bind(value, axis), x: 1 - axis, y: axis }))
    : [{ amount: scope.bind(gravity, 'gravity', DOWNWARDS), x: 0, y: -1 }];
  return parts.flatMap((part) =>
    pulls.map(
      ({ amount, x, y }): Pattern => ({
        amount,
        part,
        scaledBy: part.weightFactors,
        add: (g, _, forces) =>
          kernel.exports.addWeight(assembler, structure.partOf(part).block, g * x, g * y, forces.handle),
        onMember(element, g, read) {
          const weight = (part.weightFactors ?? []).reduce((product, { parameter }) => product * read(parameter), g);
          return resolve(weight * x, weight * y, axisOf(part.elements[element], structure.coordinates.view));
        },
      }),
    ),
  );
};

const DOWNWARDS = { ...NOT_NEGATIVE, wording: 'at least 0, as it acts downwards; give [x, y] for another direction' };

const KINDS: { amounts: readonly Field[]; places: readonly Field[]; bind: Binder }[] = [
  { amounts: NODAL, places: ['nodes', 'group'], bind: bindNodal },
  { amounts: [...ON_EDGES, 'waterLevel'], places: ['edges', 'group'], bind: bindEdges },
  { amounts: ON_MEMBERS, places: ['members', 'group', 'at'], bind: bindMembers },
  { amounts: ['gravity'], places: ['on'], bind: bindGravity },
];

export function bindLoads(specs: readonly LoadSpec[], structure: Structure, isDynamic: boolean): LoadTerm[] {
  return specs.flatMap((spec, index) => {
    const scope = new Scope(structure.context, ['loads', index]);
    const kind = KINDS.find(({ amounts }) => given(spec, amounts).length > 0);
    if (!kind) throw scope.error(`has no size; give one of ${KINDS.flatMap(({ amounts }) => amounts).join(', ')}`);
    const fitting = [...kind.amounts, ...kind.places, 'stage', 'history'];
    const stray = given(spec, Object.keys(spec) as Field[]).find(([name]) => !fitting.includes(name));
    if (stray)
      throw scope.error(`does not go with \`${given(spec, kind.amounts)[0][0]}\`; make it a load of its own`, stray[0]);
    const empty = kind.places.find((name) => (spec[name] as unknown[] | undefined)?.length === 0);
    if (empty) throw scope.error('is empty, so the load acts on nothing', empty);
    if (spec.history && !isDynamic) throw scope.error('needs the model to have `dynamics`', 'history');
    const history = spec.history?.map((point, k) =>
      point.map((value, axis) => scope.within('history', k).bind(value, axis)),
    );
    return kind
      .bind(spec, scope, structure)
      .map((pattern) => ({ ...pattern, history, stage: Math.max(spec.stage, pattern.part?.stage ?? 0) }));
  });
}

export function addLoads(terms: readonly LoadTerm[], read: Read, forces: Vector): void {
  for (const term of terms) {
    const amount = readProperty(term.amount, read);
    if (amount !== 0) term.add(amount, read, forces);
  }
}
