import type { Catalog } from '../model/catalog.js';
import { catalogs } from '../study/catalogs.js';
import { commandCatalog } from './command/catalog.js';

export const nodeCatalogs: readonly Catalog[] = [...catalogs, commandCatalog];
