import type { EvaluateResult } from '../reliability/evaluate.js';
import type { ReliabilityStudyResult } from '../study/reliability-kind.js';
import type { StudyResult } from '../study/run-study.js';
import { summarizeDam } from './summaries/dam.js';
import { summarizeSobolIndices, summarizeSolveForBeta } from './summaries/design.js';
import { summarizeFe } from './summaries/fe.js';
import { summarizeFit } from './summaries/fitting.js';
import { summarizeKinematics, summarizeSlices } from './summaries/geotechnics.js';
import { summarizeSpillwayRisk } from './summaries/hydraulics.js';
import { summarizeMomentCurvature, summarizePushover } from './summaries/pushover.js';
import { summarizeReliability } from './summaries/reliability.js';
import { summarizeFragility, summarizeHysteresis, summarizeSpectrum } from './summaries/seismic.js';
import { summarizeSiteResponse } from './summaries/site.js';
import { printable } from './text.js';

type Stamp = Pick<StudyResult, 'title' | 'gzeroVersion' | 'formatVersion'>;
type Unstamped<Result> = Result extends unknown ? Omit<Result, keyof Stamp> : never;
type OtherResult = Unstamped<Exclude<StudyResult, { kind: 'reliability' }>>;

/** The result of `runStudy`, or of an analysis's own function, which has no version in it. */
export type AnyResult = (ReliabilityStudyResult | OtherResult) & Partial<Stamp>;

const BY_MODEL: Record<string, (details: never) => string> = {
  fe: summarizeFe,
  cfrd: summarizeDam,
  slices: summarizeSlices,
};

const detailsOf = ({ details = [] }: EvaluateResult): string[] =>
  details.flatMap((entry) => BY_MODEL[entry.type]?.(entry as never) ?? []);

/** The summary without the title. */
export function summaryBody(result: AnyResult): string {
  switch (result.kind) {
    case 'reliability':
      return [summarizeReliability(result), ...(result.method === 'evaluate' ? detailsOf(result) : [])].join('\n\n');
    case 'spectrum':
      return summarizeSpectrum(result);
    case 'hysteresis':
      return summarizeHysteresis(result);
    case 'fragility':
      return summarizeFragility(result);
    case 'site-response':
      return summarizeSiteResponse(result);
    case 'pushover':
      return summarizePushover(result);
    case 'moment-curvature':
      return summarizeMomentCurvature(result);
    case 'kinematics':
      return summarizeKinematics(result);
    case 'spillway-risk':
      return summarizeSpillwayRisk(result);
    case 'sobol-indices':
      return summarizeSobolIndices(result);
    case 'solve-for-beta':
      return summarizeSolveForBeta(result, summarizeReliability(result.reliability));
    case 'fit':
      return summarizeFit(result);
  }
}

/** A result as text for a terminal, without its warnings. */
export function summarize(result: AnyResult): string {
  return printable(result.title ? `${result.title}\n${summaryBody(result)}` : summaryBody(result));
}
