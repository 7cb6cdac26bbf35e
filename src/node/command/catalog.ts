import type { Catalog } from '../../model/catalog.js';
import { commandModel } from './model.js';

export const commandCatalog = { kinds: [], models: [commandModel], jobs: [] } as const satisfies Catalog;
