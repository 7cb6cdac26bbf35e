import type { Catalog } from '../model/catalog.js';
import { siteResponseKind } from './site-response.js';

export const siteCatalog = { kinds: [siteResponseKind], models: [], jobs: [] } as const satisfies Catalog;
