import type { Catalog } from '../model/catalog.js';

export const geotechnicsCatalog = { kinds: [], models: [], jobs: [] } as const satisfies Catalog;
