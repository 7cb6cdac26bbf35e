import type { Catalog } from '../model/catalog.js';
import { idaJob } from './fragility/incremental-dynamic-analysis.js';
import { fragilityKind } from './fragility/study.js';
import { hysteresisKind } from './hysteresis.js';
import { sdofModel } from './sdof-model.js';
import { spectrumKind } from './spectrum.js';

export const seismicCatalog = {
  kinds: [spectrumKind, hysteresisKind, fragilityKind],
  models: [sdofModel],
  jobs: [idaJob],
} as const satisfies Catalog;
