import type { Catalog } from '../model/catalog.js';

export const fittingCatalog = { kinds: [], models: [], jobs: [] } as const satisfies Catalog;
