// The `moment-curvature` study: one section, bent one way.
import * as v from 'valibot';
import type { Warning } from '../base/errors.js';
import { about, fields, finite } from '../base/schema.js';
import { validate } from '../base/validate.js';
import type { StudyKind } from '../model/catalog.js';
import { type SectionCurve, traceSection } from './moment-curvature.js';
import { checkRectangle, Rectangle } from './rectangle.js';
import { concreteSchema, rectangleSchema, steelSchema } from './section-schema.js';

const sectionFields = {
  concrete: v.optional(concreteSchema),
  steel: v.optional(steelSchema),
  section: rectangleSchema,
  axialLoad: about('kN at mid-depth; compression is positive.', v.optional(finite, 0)),
  bending: about(
    'Positive bending compresses the face that depths start from.',
    v.optional(v.picklist(['positive', 'negative']), 'positive'),
  ),
};
const inputSchema = fields(sectionFields);
const studySchema = fields({ kind: v.literal('moment-curvature'), ...sectionFields });

export type MomentCurvatureInput = v.InferInput<typeof inputSchema>;

export interface MomentCurvatureResult extends SectionCurve {
  kind: 'moment-curvature';
  warnings: Warning[];
}

function prepareBending(spec: v.InferOutput<typeof inputSchema>): () => MomentCurvatureResult {
  const section = new Rectangle(checkRectangle(spec.section, spec, 'section'), spec.bending === 'positive' ? 1 : -1);
  return () => ({ kind: 'moment-curvature', ...traceSection(section, spec.axialLoad, 'the section'), warnings: [] });
}

export const momentCurvatureKind: StudyKind<typeof studySchema, MomentCurvatureResult> = {
  kind: 'moment-curvature',
  schema: studySchema,
  async prepare(study) {
    const bend = prepareBending(study);
    return async () => bend();
  },
};

/** The moment–curvature curve of a reinforced-concrete section, in m, kN and MPa. */
export function momentCurvature(input: MomentCurvatureInput): MomentCurvatureResult {
  return prepareBending(validate(inputSchema, input))();
}
