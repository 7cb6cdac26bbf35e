import { formatNumber } from '../../base/format.js';
import { nameOf } from '../../pushover/frame.js';
import type { MomentCurvatureResult, PushoverResult } from '../../pushover/index.js';
import type { SectionPoint } from '../../pushover/moment-curvature.js';
import { table } from '../text.js';
import { summarizeFragility } from './seismic.js';

const ENDS: Record<PushoverResult['end'], string> = {
  target: 'target reached',
  ultimate: 'end: a hinge is spent',
  collapse: 'end: no strength left',
  instability: 'end: unstable',
};

export function summarizePushover(result: PushoverResult): string {
  const { baseShear, roofDisplacement, drifts, mode, events, members } = result;
  const row = (label: string, step: number, note: string): string[] => {
    const drift = Math.max(...drifts.map((storey) => Math.abs(storey[step])));
    return [label, ...[roofDisplacement[step], baseShear[step], 100 * drift].map((value) => formatNumber(value)), note];
  };
  const firstOfEach = ['yield', 'ultimate'].flatMap((type) => events.find((event) => event.type === type) ?? []);
  const peak = baseShear.reduce((best, shear, step) => (shear > baseShear[best] ? step : best), 0);
  const yielded = events.filter(({ type }) => type === 'yield').length;
  const milestones = [
    ...firstOfEach.map(({ type, step, member, end }) => ({
      label: `first ${type}`,
      step,
      note: `${end} of ${nameOf(members[member])}`,
    })),
    { label: 'peak', step: peak, note: '' },
    { label: ENDS[result.end], step: baseShear.length - 1, note: '' },
  ];
  return [
    `Pushover: ${yielded} of ${2 * members.length} hinges yielded`,
    table([
      ['', 'roof (m)', 'base shear (kN)', 'largest drift (%)', ''],
      ...milestones.sort((a, b) => a.step - b.step).map(({ label, step, note }) => row(label, step, note)),
    ]),
    '',
    'First mode',
    table([
      ['period', `${formatNumber(mode.period)} s`],
      ['ΦΓ at the roof', formatNumber(mode.roofFactor)],
      ['modal mass', `${formatNumber(mode.modalMass)} t of ${formatNumber(mode.totalMass)} t`],
    ]),
    ...(result.fragility ? ['', summarizeFragility(result.fragility)] : []),
  ].join('\n');
}

export function summarizeMomentCurvature({ firstYield, ultimate, bilinear }: MomentCurvatureResult): string {
  const row = (label: string, { curvature, moment }: SectionPoint): string[] => [
    label,
    formatNumber(curvature),
    formatNumber(moment),
  ];
  return [
    `Moment–curvature: ductility ${formatNumber(ultimate.curvature / bilinear.yield.curvature, 3)}`,
    table([
      ['', 'curvature (1/m)', 'moment (kN m)'],
      row(`first yield (${firstYield.cause})`, firstYield),
      row('yield of the two lines', bilinear.yield),
      row(`ultimate (${ultimate.cause})`, ultimate),
    ]),
  ].join('\n');
}
