import type { Catalog } from '../model/catalog.js';

export const siteCatalog = { kinds: [], models: [], jobs: [] } as const satisfies Catalog;
