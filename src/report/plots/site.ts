import type { SiteResponseResult } from '../../site/site-response.js';
import { drawChart } from './chart.js';
import { drawHistory, timesOf } from './history.js';
import { line, type Point, seriesLook, thinned, zip } from './layers.js';

const MOST_MOTIONS = 4;

/** How much the softened layers amplify each frequency. */
export function plotAmplification({ transfer }: SiteResponseResult): string {
  const points = (ratios: number[]) =>
    thinned(zip(transfer.frequencies, ratios).filter(([frequency]) => frequency > 0));
  return drawChart({
    title: 'Amplification from the base to the surface',
    x: { label: 'Frequency (Hz)', log: true },
    y: { label: 'Ratio of amplitudes', zero: true },
    layers: [
      line(points(transfer.outcrop), seriesLook(0), "From the base's outcrop"),
      line(points(transfer.within), seriesLook(1), 'From within the base'),
    ],
  });
}

const PROFILES = {
  pga: { title: 'Peak acceleration', unit: 'm/s²', factor: 1 },
  peakStrain: { title: 'Peak shear strain', unit: '%', factor: 100 },
  modulusRatio: { title: 'Shear modulus', unit: 'G/Gmax', factor: 1 },
  damping: { title: 'Damping', unit: '%', factor: 100 },
};

/** One quantity of each sublayer against depth. */
export function plotSiteProfile(
  { profile }: SiteResponseResult,
  quantity: keyof typeof PROFILES = 'peakStrain',
): string {
  const { title, unit, factor } = PROFILES[quantity];
  const steps = profile.flatMap(({ top, thickness, [quantity]: value }) =>
    [top, top + thickness].map((depth): Point => [factor * value, depth]),
  );
  return drawChart({
    title: `${title} with depth`,
    x: { label: `${title} (${unit})`, zero: true },
    y: { label: 'Depth (m)', zero: true, reverse: true },
    height: 240,
    layers: [line(steps, seriesLook(0))],
  });
}

/** The computed motions against time. */
export function plotSiteMotions({ motions, startTime }: SiteResponseResult): string {
  const strongest = Object.entries(motions).sort(([, a], [, b]) => b.pga - a.pga);
  const traces = strongest.slice(0, MOST_MOTIONS).map(([name, { record, depth, wave }]) => ({
    name: `${name} (${wave}, at ${Number(depth.toPrecision(4))} m)`,
    time: timesOf(record.accelerations, record.dt, startTime),
    values: record.accelerations,
  }));
  const which = strongest.length > MOST_MOTIONS ? `: the ${MOST_MOTIONS} strongest of ${strongest.length}` : '';
  return drawHistory(`Computed motions${which}`, 'Acceleration (m/s²)', traces);
}
