import type { Catalog } from '../model/catalog.js';
import { spillwayRiskKind } from './risk.js';
import { spillwayModel } from './spillway.js';

export const hydraulicsCatalog = {
  kinds: [spillwayRiskKind],
  models: [spillwayModel],
  jobs: [],
} as const satisfies Catalog;
