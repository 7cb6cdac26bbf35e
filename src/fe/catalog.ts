import type { Catalog } from '../model/catalog.js';
import { feModel } from './model.js';

export const feCatalog = { kinds: [], models: [feModel], jobs: [] } as const satisfies Catalog;
