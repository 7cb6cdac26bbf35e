// Every subject that a study file can use.
import { damCatalog } from '../dam/catalog.js';
import type { Job } from '../engine/job.js';
import { feCatalog } from '../fe/catalog.js';
import { fittingCatalog } from '../fitting/catalog.js';
import { geotechnicsCatalog } from '../geotechnics/catalog.js';
import { hydraulicsCatalog } from '../hydraulics/catalog.js';
import type { Catalog } from '../model/catalog.js';
import { modelJob } from '../model/model-job.js';
import { pushoverCatalog } from '../pushover/catalog.js';
import { reliabilityJobs } from '../reliability/catalog.js';
import { seismicCatalog } from '../seismic/catalog.js';
import { siteCatalog } from '../site/catalog.js';

export const catalogs = [
  feCatalog,
  seismicCatalog,
  siteCatalog,
  pushoverCatalog,
  geotechnicsCatalog,
  hydraulicsCatalog,
  fittingCatalog,
  damCatalog,
] as const;

/** All that a worker may be asked to do. */
export function jobsOf(subjects: readonly Catalog[]): Job[] {
  return [
    ...reliabilityJobs,
    modelJob(subjects.flatMap(({ models }) => models)),
    ...subjects.flatMap(({ jobs }) => jobs),
  ];
}
