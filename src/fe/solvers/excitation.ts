// What drives a dynamic analysis, and what damps it.
//
// Displacements are relative to the ground motion, which loads the structure with −M ι a. On an absorbing base this is
// the same as applying the traction 2 ρ V v of the upward wave, provided that the motion is that of an outcrop: twice
// that wave. On a fixed base it must be the motion within the rock.
import { LinkField } from '../../../assembly/fe/elements/link.js';
import { formatCount, formatNumber } from '../../base/format.js';
import { loadRecord } from '../../seismic/records/index.js';
import type { LoadTerm } from '../loads.js';
import { NOT_NEGATIVE, POSITIVE, type Property, type Read, readProperty, UnsoundStructure } from '../properties.js';
import type { LoadSpec } from '../schema/loads.js';
import { type DynamicsSpec, MOST_TIME_STEPS } from '../schema/model.js';
import { Scope } from '../scope.js';
import type { Structure } from '../structure.js';
import { frequencyOf, type ModalSolver } from './modes.js';

export interface Motion {
  acceleration: ArrayLike<number>;
  dt: number;
}

export interface Rayleigh {
  mass: number;
  stiffness: number;
}

const DEFAULT_MODES = [0, 5];
/** Room for a load factor, and still under g in feet. */
const MOST_GRAVITY_IN_METRES = 25;

/** Linear between samples, and zero after the last. */
export function sampleAt(values: ArrayLike<number>, dt: number, time: number): number {
  const position = time / dt;
  const last = values.length - 1;
  if (position >= last) return position < last + 1e-6 ? values[last] : 0;
  const before = Math.floor(position);
  return values[before] + (position - before) * (values[before + 1] - values[before]);
}

/** A load's factor as a function of time: zero before its first point, and level after its last. */
export function readHistory(history: readonly Property[][], read: Read): (time: number) => number {
  const points = history.map((point) => point.map((property) => readProperty(property, read)));
  const early = points.findIndex(([time], k) => k > 0 && time < points[k - 1][0]);
  if (early > 0)
    throw new UnsoundStructure(
      history[early][0].place,
      `the time ${points[early][0]} is before that of the point ahead of it`,
    );
  let next = 0;
  return (time) => {
    while (next > 0 && points[next - 1][0] > time) next--;
    while (next < points.length && points[next][0] <= time) next++;
    if (next === 0 || next === points.length) return next === 0 ? 0 : points[next - 1][1];
    const [[from, low], [to, high]] = [points[next - 1], points[next]];
    return low + ((high - low) * (time - from)) / (to - from);
  };
}

/** The least time in which a load's factor goes out and comes back. */
function shortestPulse(history: readonly Property[][], read: Read): number {
  const points = history.map((point) => point.map(({ parameter }) => read(parameter)));
  let [shortest, began, turned, heading] = [Infinity, -Infinity, -Infinity, 0];
  for (const [k, [time, factor]] of points.entries()) {
    const [before, last] = points[k - 1] ?? [time, 0];
    const way = Math.sign(factor - last);
    if (way === 0) continue;
    if (way !== heading) [began, turned, heading] = [turned, before, way];
    const [, next = factor] = points[k + 1] ?? [];
    if (Math.sign(next - factor) !== way) shortest = Math.min(shortest, time - began);
  }
  return shortest;
}

function bindDamping(spec: DynamicsSpec['damping'], scope: Scope): (read: Read, modes: ModalSolver) => Rayleigh {
  const { ratio, modes = DEFAULT_MODES, frequencies, mass = 0, stiffness = 0 } = spec ?? {};
  if (ratio === undefined) {
    if (spec?.modes || frequencies) throw scope.error('is missing', 'ratio');
    const factors = [scope.bind(mass, 'mass', NOT_NEGATIVE), scope.bind(stiffness, 'stiffness', NOT_NEGATIVE)];
    return (read) => ({ mass: readProperty(factors[0], read), stiffness: readProperty(factors[1], read) });
  }
  scope.choose(spec ?? {}, ['ratio', 'mass', 'stiffness']);
  if (frequencies) scope.choose(spec ?? {}, ['modes', 'frequencies']);
  const zeta = scope.bind(ratio, 'ratio', {
    ...NOT_NEGATIVE,
    below: 1,
    wording: 'at least 0 and less than 1 (0.05 is 5%)',
  });
  const anchors = frequencies?.map((value, k) => scope.within('frequencies').bind(value, k, POSITIVE));
  return (read, solver) => {
    const share = readProperty(zeta, read);
    const found = anchors ? [] : solver.solve(Math.max(...modes) + 1, true).frequencies;
    // By default a structure with fewer than six modes uses its last.
    const modeAt = (mode: number) => (spec?.modes ? mode : Math.max(0, Math.min(mode, found.length - 1)));
    const hertz =
      anchors?.map((anchor) => readProperty(anchor, read)) ?? modes.map((mode) => frequencyOf(found, modeAt(mode)));
    const [low, high] = hertz.map((frequency) => 2 * Math.PI * frequency);
    const factor = (2 * share) / (low + high);
    return { mass: factor * low * high, stiffness: factor };
  };
}

export class Excitation {
  readonly spec: DynamicsSpec;
  readonly stepCount: number;
  /** 0 for x, 1 for y. */
  readonly direction: number;
  readonly record?: Motion;
  readonly damping: (read: Read, modes: ModalSolver) => Rayleigh;
  private readonly scale: Property;
  private readonly scope: Scope;

  /** With `needsRecord` false, each solution may bring its own motion. */
  static async open(spec: DynamicsSpec, structure: Structure, needsRecord: boolean): Promise<Excitation> {
    const { context } = structure;
    const scope = new Scope(context, ['dynamics']);
    const source = spec.groundMotion?.record;
    if (needsRecord && spec.groundMotion && !source) throw scope.error('is missing', 'groundMotion', 'record');
    const record = source && (await loadRecord(source, context.run, context.files));
    return new Excitation(spec, scope, record ? { acceleration: record.accelerations, dt: record.dt } : undefined);
  }

  private constructor(spec: DynamicsSpec, scope: Scope, record?: Motion) {
    this.spec = spec;
    this.scope = scope;
    this.record = record;
    this.direction = spec.groundMotion?.direction === 'y' ? 1 : 0;
    this.scale = scope.within('groundMotion').bind(spec.groundMotion?.scale ?? 1, 'scale');
    this.damping = bindDamping(spec.damping, scope.within('damping'));
    const duration = spec.duration ?? (record && (record.acceleration.length - 1) * record.dt);
    if (duration === undefined) throw scope.error('is missing, and there is no ground motion to give it', 'duration');
    this.stepCount = Math.max(1, Math.ceil(duration / spec.dt - 1e-6));
    if (this.stepCount > MOST_TIME_STEPS) {
      throw scope.error(
        `makes ${formatCount(this.stepCount)} steps; the limit is ${formatCount(MOST_TIME_STEPS)}`,
        'dt',
      );
    }
    if (record && spec.dt > 1.001 * record.dt) {
      scope.warn(
        'coarse-time-step',
        `dt is ${spec.dt}, longer than the record's ${record.dt}, so that some of its samples are passed over`,
      );
    }
  }

  /** The acceleration that displacements are relative to. */
  groundAcceleration(read: Read, motion: Motion | undefined): (time: number) => number {
    if (!motion) return () => 0;
    const scale = readProperty(this.scale, read) * (this.spec.groundMotion?.wave === 'upward' ? 2 : 1);
    return (time) => scale * sampleAt(motion.acceleration, motion.dt, time);
  }

  /** Looks for loads and motions that the steps would miss, or that are in the wrong units. */
  checkDrive({ topology }: Structure, terms: readonly LoadTerm[], loads: readonly LoadSpec[], read: Read): void {
    const { scope, spec, record } = this;
    const histories = terms.flatMap(({ history }) => (history ? [history] : []));
    if (!record && histories.length === 0)
      scope.warn('no-excitation', 'nothing moves the structure; give a `groundMotion`, or a load with a `history`');
    const pulse = histories.reduce((least, history) => Math.min(least, shortestPulse(history, read)), Infinity);
    if (pulse < 1.999 * spec.dt) {
      const fault = `dt is ${spec.dt}, but a load comes and goes in ${formatNumber(pulse)}, so that the steps miss much of it`;
      scope.warn('coarse-time-step', fault);
    }
    if (!record) return;
    const hasMass = topology.parts.some(
      ({ type, weightFactors }) =>
        type === 'westergaard' || weightFactors?.every(({ parameter }) => read(parameter) > 0),
    );
    if (!hasMass) throw scope.error('acts on nothing: give the elements a `density`, or add a `mass`', 'groundMotion');
    const { column, nominal } = this.scale.parameter;
    const gravity = loads.map((load) => load.gravity).find((g) => typeof g === 'number' && g > MOST_GRAVITY_IN_METRES);
    if (gravity && column < 0 && Math.abs(nominal) === 1) {
      const fault = `gravity is ${gravity}, but records are in m/s²; convert this one with \`scale\`, such as 1000 for mm`;
      scope.within('groundMotion').warn('units', fault);
    }
  }

  /** Refuses a motion of the wrong kind for the base, which would be out by a factor of about two. */
  checkBase(structure: Structure, held: readonly number[]): void {
    const supported = new Set(held);
    const hasAbsorbingBase = structure.parts.some(
      ({ plan, fields }) =>
        plan.type === 'absorbing' &&
        !plan.wet &&
        plan.elements.some(
          ([node], k) =>
            (fields?.view[LinkField.Count * k + LinkField.NormalY] ?? 0) < -Math.SQRT1_2 &&
            !supported.has(structure.unknowns.at(node, this.direction)),
        ),
    );
    const isGrounded = (type: string): boolean =>
      structure.parts.some(
        ({ plan, fields }) =>
          plan.type === type &&
          plan.elements[0].length === 1 &&
          plan.directions.length === 2 &&
          fields?.view[LinkField.NormalX + this.direction] === 1,
      );
    const isAnchored =
      isGrounded('spring') || held.some((unknown) => structure.unknowns.locate(unknown).direction === this.direction);
    const absorbs = hasAbsorbingBase || (isGrounded('dashpot') && !isAnchored);
    const { wave = 'within' } = this.spec.groundMotion ?? {};
    if (absorbs === (wave !== 'within')) return;
    const reason = absorbs
      ? 'the base is absorbing, so the motion must be the "upward" wave or that of an "outcrop", not that "within" the rock'
      : `the base is fixed, so the motion must be that "within" the rock; "${wave}" needs \`absorbing\` edges along the base, with \`staticOnly\` supports`;
    throw new UnsoundStructure(this.scope.place('groundMotion', 'wave'), reason);
  }
}
