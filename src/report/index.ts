export { plotLimitState, plotStudy } from './figures.js';
export type { Figure, Figures } from './gallery.js';
export { renderReport } from './page/report.js';
export { plotDam, plotDamHistory, plotSlabReliability, plotSlabStresses } from './plots/dam.js';
export { plotBetaSearch, plotPartialFactors, plotSobolIndices } from './plots/design.js';
export { plotDeformedMesh, plotMemberForces, plotModeShape, plotOutputHistory } from './plots/fe.js';
export { plotFit, plotFloodFrequency, plotReturnLevels, plotSpillwayRisk } from './plots/fitting.js';
export { plotSlipSurface, plotStereonet } from './plots/geotechnics.js';
export { plotHinges, plotMomentCurvature, plotPushover } from './plots/pushover.js';
export {
  plotComponents,
  plotConvergence,
  plotHistogram,
  plotImportance,
  plotSubsetLevels,
} from './plots/reliability.js';
export {
  plotCapacity,
  plotFragility,
  plotHysteresis,
  plotIda,
  plotOscillatorHistory,
  plotSpectrum,
} from './plots/seismic.js';
export { plotAmplification, plotSiteMotions, plotSiteProfile } from './plots/site.js';
export { summarize } from './summary.js';
export { resultTables } from './tables.js';
