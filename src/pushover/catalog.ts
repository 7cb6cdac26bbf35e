import type { Catalog } from '../model/catalog.js';
import { momentCurvatureKind } from './section-study.js';
import { pushoverKind } from './study.js';

export const pushoverCatalog = {
  kinds: [pushoverKind, momentCurvatureKind],
  models: [],
  jobs: [],
} as const satisfies Catalog;
