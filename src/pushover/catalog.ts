import type { Catalog } from '../model/catalog.js';

export const pushoverCatalog = { kinds: [], models: [], jobs: [] } as const satisfies Catalog;
