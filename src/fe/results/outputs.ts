// The named outputs of a model: each gathers values from some places, and makes one number of them.
import type { Analysis } from '../analysis.js';
import { partsNamed } from '../loads.js';
import { DIRECTIONS } from '../schema/common.js';
import type { OutputSpec } from '../schema/outputs.js';
import type { Scope } from '../scope.js';
import type { Part } from '../structure.js';
import { listed } from '../topology.js';
import { byMaterial, NodalStresses, stressMeasure } from './nodal-stresses.js';
import type { State } from './state.js';

type SpecOf<Quantity> = Extract<OutputSpec, { quantity: Quantity }>;
export type StateOutputSpec = Exclude<OutputSpec, { quantity: 'frequency' }>;
type Take = NonNullable<StateOutputSpec['take']>;

export interface Output {
  value(state: State): number;
  /** Folds a later value into the result so far. */
  overTime(result: number, value: number): number;
  /** Turns the first value into the result so far. */
  atStart(value: number): number;
  /** If it is only one displacement, or the difference of two: their unknowns. */
  unknowns?: number[];
}

interface Source {
  /** True if it gives one value, which is then the output, with its sign. */
  isSingle: boolean;
  /** How to combine several, unless the user says. */
  take: Take;
  gather(state: State, add: (value: number) => void): void;
  unknowns?: number[];
}

const FOLDS = {
  max: (result: number, value: number) => Math.max(result, value),
  min: (result: number, value: number) => Math.min(result, value),
  abs: (result: number, value: number) => Math.max(result, Math.abs(value)),
  sum: (result: number, value: number) => result + value,
  mean: (result: number, value: number) => result + value,
  start: (result: number) => result,
  end: (_: number, value: number) => value,
};

function nodesOf(
  spec: { node?: number; nodes?: number[]; group?: string },
  scope: Scope,
  { structure }: Analysis,
): number[] {
  const { topology } = structure;
  if (scope.choose(spec, ['node', 'nodes', 'group']) === 'node') {
    topology.checkNodes([spec.node as number], scope, 'node');
    return [spec.node as number];
  }
  const nodes = topology.nodesOf(spec, scope);
  if (nodes.length === 0) throw scope.error('names no node');
  return [...new Set(nodes)];
}

function partsOf(name: string | undefined, types: readonly string[], scope: Scope, { structure }: Analysis): Part[] {
  const fitting = structure.topology.parts.filter(({ type }) => types.includes(type));
  if (fitting.length === 0) throw scope.error(`needs ${types.join(' or ')} elements, and the model has none`);
  return (name === undefined ? fitting : partsNamed(name, fitting, scope.within('in'))).map((plan) =>
    structure.partOf(plan),
  );
}

function motionSource(
  spec: SpecOf<'displacement' | 'velocity' | 'acceleration'>,
  scope: Scope,
  analysis: Analysis,
): Source {
  const { unknowns, topology } = analysis.structure;
  const { quantity } = spec;
  if (quantity !== 'displacement' && !analysis.spec.dynamics)
    throw scope.error('needs the model to have `dynamics`', 'quantity');
  const direction = DIRECTIONS.indexOf(spec.direction);
  const nodes = nodesOf(spec, scope, analysis);
  const bases = spec.quantity === 'displacement' && spec.relativeTo !== undefined ? [spec.relativeTo] : [];
  topology.checkNodes(bases, scope, 'relativeTo');
  const used = [...nodes, ...bases].map((node) => unknowns.require(node, direction, scope));
  return {
    isSingle: nodes.length === 1,
    take: 'abs',
    unknowns: nodes.length === 1 ? used : undefined,
    gather(state, add) {
      const base = bases.length > 0 ? state.displacement(bases[0], direction) : 0;
      for (const node of nodes) add(state[quantity](node, direction) - base);
    },
  };
}

function reactionSource(spec: SpecOf<'reaction'>, scope: Scope, analysis: Analysis): Source {
  const supports = new Set(analysis.supports);
  const held = nodesOf(spec, scope, analysis)
    .map((node) => analysis.structure.unknowns.at(node, DIRECTIONS.indexOf(spec.direction)))
    .filter((unknown) => supports.has(unknown));
  if (held.length === 0)
    throw scope.error(
      `no support holds ${spec.node === undefined ? 'these nodes' : `node ${spec.node}`} in ${spec.direction}`,
    );
  return {
    isSingle: held.length === 1,
    take: 'sum',
    gather(state, add) {
      for (const unknown of held) add(state.reactionAt(unknown));
    },
  };
}

function stressSource(spec: SpecOf<'stress' | 'pressure'>, scope: Scope, analysis: Analysis): Source {
  const component = spec.quantity === 'stress' ? spec.component : 'pressure';
  const parts = partsOf(spec.in, spec.quantity === 'stress' ? ['quad4', 'tri6'] : ['fluid'], scope, analysis);
  const isEverywhere = [spec.node, spec.nodes, spec.group].every((place) => place === undefined);
  const wanted = isEverywhere ? undefined : new Set(nodesOf(spec, scope, analysis));
  const fields = byMaterial(parts)
    .map((own) => new NodalStresses(own, wanted))
    .filter(({ nodes }) => nodes.length > 0);
  if (fields.length === 0)
    throw scope.error(`no ${spec.in === undefined ? '' : 'such '}element with a ${spec.quantity} meets these nodes`);
  if (wanted?.size === 1 && fields.length > 1 && !spec.take) {
    throw scope.error(
      `${fields.length} materials meet at this node, each with its own stress; name one with \`in\`, or give \`take\``,
    );
  }
  return {
    isSingle: fields.length === 1 && fields[0].nodes.length === 1,
    take: component === 'min-principal' ? 'min' : ['xx', 'yy', 'xy', 'zz'].includes(component) ? 'abs' : 'max',
    gather(state, add) {
      for (const field of fields) {
        const values = field.evaluate(state);
        for (let at = 0; at < values.length; at += 4) add(stressMeasure(values, at, component));
      }
    },
  };
}

function memberSource(spec: SpecOf<'member-force'>, scope: Scope, analysis: Analysis): Source {
  const { structure } = analysis;
  const { component, member: ends, at } = spec;
  const parts = partsOf(spec.in, component === 'axial' ? ['truss', 'frame', 'spring'] : ['frame'], scope, analysis);
  const members = ends
    ? structure.topology
        .membersAt(ends)
        .map(({ part, element }) => ({ part: structure.partOf(part), element }))
        .filter(({ part }) => parts.includes(part))
    : parts.flatMap((part) => part.plan.elements.map((_, element) => ({ part, element })));
  if (ends && members.length !== 1) {
    const fault =
      members.length === 0
        ? `no element with this force joins`
        : `name one with \`in\`: ${members.length} elements join`;
    throw scope.error(`${fault} the nodes ${listed(ends)}`, 'member');
  }
  const isReversed = !!ends && members[0].part.plan.elements[members[0].element][0] !== ends[0];
  const sign = isReversed && component === 'moment' ? -1 : 1;
  // With no place given, one member's axial force is that at its middle, and keeps its sign.
  const position = at ?? (ends && component === 'axial' && !spec.take ? 0.5 : undefined);
  if (position === undefined && (spec.take === 'sum' || spec.take === 'mean'))
    throw scope.error(`is missing; "${spec.take}" needs it`, 'at');
  return {
    isSingle: members.length === 1 && position !== undefined,
    take: 'abs',
    gather(state, add) {
      for (const { part, element } of members) {
        const diagram = state.member(part, element);
        if (position === undefined) for (const value of diagram.extremes(component)) add(sign * value);
        else add(sign * diagram.at(isReversed ? 1 - position : position)[component]);
      }
    },
  };
}

function contactSource(spec: SpecOf<'contact'>, scope: Scope, analysis: Analysis): Source {
  const { member } = spec;
  const points = partsOf(spec.in, ['contact'], scope, analysis).flatMap((part) =>
    part.plan.elements.flatMap((nodes, point) =>
      !member || member.every((node) => nodes.includes(node)) ? { part, point } : [],
    ),
  );
  if (points.length === 0) throw scope.error(`no point of a joint has the nodes ${listed(member ?? [])}`, 'member');
  const component = ['slip', 'opening', 'pressure', 'shear'].indexOf(spec.component);
  const values = new Float64Array(4);
  return {
    isSingle: points.length === 1,
    take: spec.component === 'pressure' ? 'max' : 'abs',
    gather(state, add) {
      for (const { part, point } of points) {
        state.contactPoint(part, point, values);
        add(values[component]);
      }
    },
  };
}

function sourceOf(spec: StateOutputSpec, scope: Scope, analysis: Analysis): Source {
  switch (spec.quantity) {
    case 'reaction':
      return reactionSource(spec, scope, analysis);
    case 'stress':
    case 'pressure':
      return stressSource(spec, scope, analysis);
    case 'member-force':
      return memberSource(spec, scope, analysis);
    case 'contact':
      return contactSource(spec, scope, analysis);
    default:
      return motionSource(spec, scope, analysis);
  }
}

export function bindOutput(spec: StateOutputSpec, scope: Scope, analysis: Analysis): Output {
  const source = sourceOf(spec, scope, analysis);
  const take = spec.take ?? (source.isSingle ? 'sum' : source.take);
  const extreme = spec.take ?? source.take;
  if (spec.time && !analysis.spec.dynamics) throw scope.error('needs the model to have `dynamics`', 'time');
  const time = analysis.spec.dynamics
    ? (spec.time ?? (extreme === 'max' || extreme === 'min' ? extreme : 'abs'))
    : 'end';
  const fold = FOLDS[take];
  let [result, count] = [0, 0];
  const add = (value: number): void => {
    result = fold(result, value);
    count++;
  };
  return {
    value(state) {
      [result, count] = [take === 'max' ? -Infinity : take === 'min' ? Infinity : 0, 0];
      source.gather(state, add);
      return take === 'mean' ? result / count : result;
    },
    atStart: time === 'abs' ? Math.abs : (value) => value,
    overTime: FOLDS[time],
    unknowns: take === 'abs' ? undefined : source.unknowns,
  };
}
