import { formatNumber, plural } from '../../base/format.js';
import type { SiteResponseResult, SiteSublayer } from '../../site/site-response.js';
import { printable, table } from '../text.js';

/** Each layer by its most strained sublayer. */
function layerRows(profile: readonly SiteSublayer[]): string[][] {
  const worst: SiteSublayer[] = [];
  for (const sublayer of profile) {
    if (!(worst[sublayer.layer]?.peakStrain >= sublayer.peakStrain)) worst[sublayer.layer] = sublayer;
  }
  return worst.map(({ layer, top, thickness, peakStrain, modulusRatio, damping }) =>
    [layer, top + thickness / 2, 100 * peakStrain, modulusRatio, 100 * damping].map((value) => formatNumber(value, 3)),
  );
}

export function summarizeSiteResponse(result: SiteResponseResult): string {
  const { input, iterations } = result;
  const count = plural(iterations, 'iteration');
  const motions = [[`input: ${input.name}`, input] as const, ...Object.entries(result.motions)];
  return [
    `Site response: ${result.converged ? 'converged in' : 'NOT CONVERGED after'} ${count}; site period ${formatNumber(result.sitePeriod, 3)} s`,
    table([
      ['motion', 'depth (m)', 'wave', 'peak (m/s²)'],
      ...motions.map(([name, { depth, wave, pga }]) => [printable(name), formatNumber(depth), wave, formatNumber(pga)]),
    ]),
    table([
      ['layer', 'most strained at (m)', 'peak strain (%)', 'G/Gmax', 'damping (%)'],
      ...layerRows(result.profile),
    ]),
  ].join('\n\n');
}
