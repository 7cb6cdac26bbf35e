// Gravity, then the push, and the record of both.
import { AnalysisError, InputError } from '../base/errors.js';
import { formatNumber } from '../base/format.js';
import type { Run } from '../engine/run.js';
import { ElasticFrame, type FirstMode } from './elastic-frame.js';
import { type Frame, type Member, nameOf, spread, sum } from './frame.js';
import type { FrameSpec } from './frame-schema.js';
import { Hinge } from './hinge.js';
import { PlasticFrame } from './plastic-frame.js';
import type { HingeLaw } from './section.js';

export interface PushoverMember extends Pick<Member, 'type' | 'storey' | 'index'> {
  section: string;
  /** kN of compression under gravity. */
  axialLoad: number;
  hinge: HingeLaw;
  /** At the last step: at the bottom or left end, then at the other. */
  moments: [number, number];
  plasticRotations: [number, number];
}

export interface PushoverEvent {
  /** A hinge's first yield, or the end of its rotation capacity. */
  type: 'yield' | 'ultimate';
  /** An index into the curve. At step 0 gravity alone did it. */
  step: number;
  /** An index into `members`. */
  member: number;
  end: 'bottom' | 'top' | 'left' | 'right';
}

/** Measured from the frame under gravity, and positive the way of the push. */
export interface PushoverCurve {
  /** kN */
  baseShear: number[];
  /** m */
  roofDisplacement: number[];
  /** One list per storey, as ratios. */
  drifts: number[][];
  /** Why the push ended. */
  end: 'target' | 'ultimate' | 'collapse' | 'instability';
  mode: FirstMode;
  /** Each floor's share of the base shear. */
  pattern: number[];
  events: PushoverEvent[];
  members: PushoverMember[];
}

/** A span's moment may pass its strength by this factor before it is worth a warning. */
const SPAN_MARGIN = 1.02;

export function checkPattern({ pattern, storeys }: FrameSpec): void {
  if (typeof pattern !== 'string' && sum(spread(pattern, storeys.length, 'pattern', 'floor')) === 0) {
    throw new InputError('pattern', 'expected a force on some floor');
  }
}

function lateralPattern({ pattern }: FrameSpec, { masses, heights }: Frame, mode: FirstMode): number[] {
  const shapes = { triangular: heights, 'first-mode': mode.shape, uniform: heights.map(() => 1) };
  const forces = typeof pattern === 'string' ? masses.map((mass, floor) => mass * shapes[pattern][floor]) : pattern;
  return forces.map((force) => force / sum(forces));
}

export async function pushFrame(spec: FrameSpec, frame: Frame, run: Run): Promise<PushoverCurve> {
  const elastic = await ElasticFrame.open(frame, spec.pDelta, run.engine);
  const mode = elastic.firstMode();
  const pattern = lateralPattern(spec, frame, mode);
  const gravity = elastic.underGravity();
  const [laws, hinges, responses]: [HingeLaw[], Hinge[], Float64Array[]] = [[], [], []];
  for (const [m, member] of frame.members.entries()) {
    laws.push(member.section.hinge(gravity.axialLoads[m], nameOf(member)));
    for (const h of [2 * m, 2 * m + 1]) {
      hinges.push(new Hinge(laws[m], member.section.EI / member.length));
      responses.push(elastic.underRotation(h));
    }
    await run.pause();
  }
  const plastic = new PlasticFrame(hinges, [...responses, elastic.underForces(pattern), gravity.response]);
  const push = new Push(frame, plastic, run);
  await push.applyGravity();
  const end = await push.drive(spec);
  const members = frame.members.map(({ type, storey, index, section }, m): PushoverMember => {
    const [first, second] = [hinges[2 * m], hinges[2 * m + 1]];
    const identity = {
      type,
      storey,
      index,
      section: section.name,
      axialLoad: gravity.axialLoads[m] + 0,
      hinge: laws[m],
    };
    return { ...identity, moments: [first.moment, second.moment], plasticRotations: [first.rotation, second.rotation] };
  });
  warnOfSpans(frame, members, run);
  return { ...push.curve, end, mode, pattern, events: push.events, members };
}

/** Hinges form at the ends only, so a beam that would yield within its span is too strong here. */
function warnOfSpans(frame: Frame, members: PushoverMember[], run: Run): void {
  const overloaded = frame.members.filter(({ type, load, length }, m) => {
    if (type !== 'beam' || load === 0) return false;
    const [left, right] = members[m].moments;
    const x = Math.min(length, Math.max(0, length / 2 + (right - left) / (load * length)));
    const peak = left + ((right - left) * x) / length + (load * x * (length - x)) / 2;
    return peak > SPAN_MARGIN * Math.max(members[m].hinge.positive.yieldMoment, left, right);
  });
  if (overloaded.length === 0) return;
  const which = `${overloaded.length === 1 ? 'One beam' : `${overloaded.length} beams`}, such as ${nameOf(overloaded[0])},`;
  run.warn(
    'span-yields',
    `${which} would yield within the span, where there is no hinge, unless it is stronger there than at its ends.`,
  );
}

class Push {
  readonly curve: Pick<PushoverCurve, 'baseShear' | 'roofDisplacement' | 'drifts'>;
  readonly events: PushoverEvent[] = [];
  private readonly noted = new Set<string>();

  constructor(
    private readonly frame: Frame,
    private readonly plastic: PlasticFrame,
    private readonly run: Run,
  ) {
    this.curve = { baseShear: [0], roofDisplacement: [0], drifts: frame.storeys.map(() => [0]) };
  }

  async applyGravity(): Promise<void> {
    for (let left = 1, count = 0; left > 0; count++) {
      const step = count < this.mostEvents() ? this.plastic.advance(left) : null;
      const spent = this.noteEvents();
      // A mechanism is held only by the least hardening, and turns through whole radians.
      const loose = this.plastic.hinges.findIndex(({ rotation }) => Math.abs(rotation) > 0.5);
      if (step === null || spent || loose >= 0) {
        const member = this.frame.members[spent?.member ?? loose >> 1];
        throw new AnalysisError(`the frame fails under gravity alone${member ? `, at ${nameOf(member)}` : ''}`);
      }
      left -= step;
      await this.run.pause();
    }
    if (this.events.length > 0) {
      this.run.warn('gravity-yields', `Gravity alone yields ${nameOf(this.frame.members[this.events[0].member])}.`);
    }
  }

  async drive({ direction, roofDrift, steps, atUltimate }: FrameSpec): Promise<PushoverCurve['end']> {
    const { plastic, frame, run } = this;
    const target = roofDrift * sum(frame.storeys);
    const here = (): string =>
      `at a roof displacement of ${formatNumber(plastic.sways[plastic.sways.length - 1], 3)} m`;
    plastic.startPush(direction === 'right' ? 1 : -1);
    for (let done = 0, count = 0; done < steps; count++) {
      const left = Math.max(0, (target * (done + 1)) / steps - plastic.sways[plastic.sways.length - 1]);
      const step = count < steps + this.mostEvents() ? plastic.advance(left) : null;
      if (step === null) {
        run.warn(
          'pushover-unstable',
          `The frame becomes unstable ${here()}: a storey runs away even with the roof held.`,
        );
        return 'instability';
      }
      if (step === left) run.progress('steps', ++done, steps);
      this.record(step < (1e-9 * target) / steps);
      if (plastic.hasCollapsed) {
        run.warn(
          'pushover-collapse',
          `Gravity has used up all the lateral strength ${here()}, and the push ends there.`,
        );
        return 'collapse';
      }
      const spent = this.noteEvents();
      if (spent && this.events.find(({ type }) => type === 'ultimate') === spent) {
        const fact = `The ${spent.end} hinge of ${nameOf(frame.members[spent.member])} uses up its rotation ${here()}`;
        if (atUltimate === 'stop') {
          run.warn('hinge-spent', `${fact}, and the push ends there.`);
          return 'ultimate';
        }
        run.warn(
          'hinge-spent',
          `${fact}. Spent hinges keep their moment, so past that the curve overstates the strength.`,
        );
      }
      await run.pause();
    }
    return 'target';
  }

  private mostEvents(): number {
    return 50 * this.plastic.hinges.length;
  }

  /** A step too short to tell from the one before takes its place. */
  private record(short: boolean): void {
    const { sways, baseShear } = this.plastic;
    const count = this.curve.baseShear.length;
    if (short && count === 1) return;
    const step = short ? count - 1 : count;
    this.curve.baseShear[step] = baseShear;
    this.curve.roofDisplacement[step] = sways[sways.length - 1];
    for (const [storey, height] of this.frame.storeys.entries()) {
      this.curve.drifts[storey][step] = (sways[storey] - (sways[storey - 1] ?? 0)) / height;
    }
  }

  /** Returns the first hinge that is newly spent. */
  private noteEvents(): PushoverEvent | undefined {
    const known = this.events.length;
    for (const [h, hinge] of this.plastic.hinges.entries()) {
      if (hinge.side === 0) continue;
      const ends =
        this.frame.members[h >> 1].type === 'beam' ? (['left', 'right'] as const) : (['bottom', 'top'] as const);
      for (const type of hinge.isSpent() ? (['yield', 'ultimate'] as const) : (['yield'] as const)) {
        if (this.noted.has(`${type} ${h}`)) continue;
        this.noted.add(`${type} ${h}`);
        this.events.push({ type, step: this.curve.baseShear.length - 1, member: h >> 1, end: ends[h & 1] });
      }
    }
    return this.events.slice(known).find(({ type }) => type === 'ultimate');
  }
}
