import type { Catalog } from '../model/catalog.js';
import { cfrdModel } from './cfrd.js';

export const damCatalog = { kinds: [], models: [cfrdModel], jobs: [] } as const satisfies Catalog;
