import type { Catalog } from '../model/catalog.js';

export const seismicCatalog = { kinds: [], models: [], jobs: [] } as const satisfies Catalog;
