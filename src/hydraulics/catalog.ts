import type { Catalog } from '../model/catalog.js';

export const hydraulicsCatalog = { kinds: [], models: [], jobs: [] } as const satisfies Catalog;
