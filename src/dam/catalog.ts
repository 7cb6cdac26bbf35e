import type { Catalog } from '../model/catalog.js';

export const damCatalog = { kinds: [], models: [], jobs: [] } as const satisfies Catalog;
