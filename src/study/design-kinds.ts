// The kinds of study that take a reliability problem and ask something else of it.
import * as v from 'valibot';
import { fields } from '../base/schema.js';
import type { StudyKind } from '../model/catalog.js';
import type { ModelType } from '../model/model.js';
import { prepareSobolIndices, type SobolIndicesResult, sobolOptions } from '../reliability/design/sobol-indices.js';
import { prepareSolveForBeta, type SolveForBetaResult, solveOptions } from '../reliability/design/solve-for-beta.js';
import { seedField } from '../reliability/method.js';
import { prepareProblem } from '../reliability/prepare.js';
import { problemOf, reliabilityKind } from './reliability-kind.js';

export type DesignStudyResult = SobolIndicesResult | SolveForBetaResult;

export function designKinds(models: readonly ModelType[]): StudyKind[] {
  const { kind: _, method: __, ...problem } = reliabilityKind(models).schema.entries;
  const sobolSchema = fields({ kind: v.literal('sobol-indices'), ...problem, ...sobolOptions, seed: seedField });
  const solveSchema = fields({ kind: v.literal('solve-for-beta'), ...problem, ...solveOptions });
  const sobol: StudyKind<typeof sobolSchema, SobolIndicesResult> = {
    kind: 'sobol-indices',
    schema: sobolSchema,
    prepare: async (study, run) => prepareSobolIndices(await prepareProblem(problemOf(study, models), run), study),
  };
  const solve: StudyKind<typeof solveSchema, SolveForBetaResult> = {
    kind: 'solve-for-beta',
    schema: solveSchema,
    prepare: (study, run) => prepareSolveForBeta(problemOf(study, models), study, run),
  };
  return [sobol, solve];
}
