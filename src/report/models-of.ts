import { isObject } from '../base/schema.js';

/** A study's models as a list of their fields. A model made in code holds them as `spec`. */
export function modelsOf(study: unknown): Record<string, unknown>[] {
  const models = isObject(study) ? [study.model ?? []].flat() : [];
  return models.filter(isObject).map((model) => (isObject(model.spec) ? model.spec : model));
}
