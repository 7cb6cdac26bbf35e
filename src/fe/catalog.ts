import type { Catalog } from '../model/catalog.js';

export const feCatalog = { kinds: [], models: [], jobs: [] } as const satisfies Catalog;
