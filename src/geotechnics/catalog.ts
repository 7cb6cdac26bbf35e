import type { Catalog } from '../model/catalog.js';
import { kinematicsKind } from './kinematics.js';
import { planarSlopeModel } from './planar-slope.js';
import { rockMassModel } from './rock-mass.js';
import { slicesModel } from './slices/model.js';

export const geotechnicsCatalog = {
  kinds: [kinematicsKind],
  models: [planarSlopeModel, rockMassModel, slicesModel],
  jobs: [],
} as const satisfies Catalog;
