import type { Catalog } from '../model/catalog.js';
import { fitKind } from './fit.js';

export const fittingCatalog = { kinds: [fitKind], models: [], jobs: [] } as const satisfies Catalog;
