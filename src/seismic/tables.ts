// Results as CSV texts, by the name of the file to hold each.
import { type Column, type CsvCell, csvOf } from '../input/csv-writer.js';
import type { FragilityResult } from './fragility/result.js';
import type { HysteresisResult } from './hysteresis.js';
import type { SpectrumResult } from './spectrum.js';

export function spectrumTables({ periods, sd, psv, psa, inelastic }: SpectrumResult): Record<string, string> {
  const perDuctility = inelastic.flatMap(({ ductility, ...spectrum }): Column[] => [
    [`yield_acceleration_m_s2_mu_${ductility}`, spectrum.yieldAcceleration],
    [`strength_reduction_mu_${ductility}`, spectrum.strengthReduction],
    [`peak_displacement_m_mu_${ductility}`, spectrum.peakDisplacement],
  ]);
  return {
    'spectrum.csv': csvOf([['period_s', periods], ['sd_m', sd], ['psv_m_s', psv], ['psa_m_s2', psa], ...perDuctility]),
  };
}

export function hysteresisTables({
  displacements,
  forces,
  hystereticEnergy,
  path,
}: HysteresisResult): Record<string, string> {
  return {
    'forces.csv': csvOf([
      ['displacement', displacements],
      ['force', forces],
      ['hysteretic_energy', hystereticEnergy],
    ]),
    'loops.csv': csvOf([
      ['displacement', path.displacements],
      ['force', path.forces],
    ]),
  };
}

export function fragilityTables(result: FragilityResult): Record<string, string> {
  const { levels, records, ida, capacity } = result;
  const level = `${result.intensity}_${result.intensity === 'sd' ? 'm' : 'm_s2'}`;
  const [names, curves] = [Object.keys(result.curves), Object.values(result.curves)];
  const ofCurves = (name: string, cell: (curve: (typeof curves)[number]) => CsvCell): Column => [
    name,
    curves.map(cell),
  ];
  const ofRecords = (name: string, key: keyof (typeof records)[number]): Column => [
    name,
    records.map((record) => record[key]),
  ];
  return {
    'curves.csv': csvOf([
      ['limit', names],
      ofCurves('method', ({ method }) => method),
      ofCurves(`median_${level}`, ({ median }) => median),
      ofCurves('dispersion', ({ dispersion }) => dispersion),
      ofCurves('median_lower', ({ bootstrap }) => bootstrap?.median[0]),
      ofCurves('median_upper', ({ bootstrap }) => bootstrap?.median[1]),
      ofCurves('dispersion_lower', ({ bootstrap }) => bootstrap?.dispersion[0]),
      ofCurves('dispersion_upper', ({ bootstrap }) => bootstrap?.dispersion[1]),
      ofCurves('annual_rate', ({ risk }) => risk?.annualRate),
    ]),
    'probabilities.csv': csvOf([
      [level, levels],
      ...curves.flatMap((curve, i): Column[] => [
        [`${names[i]}_probability`, curve.probabilities],
        [`${names[i]}_lower`, curve.bootstrap?.lower],
        [`${names[i]}_upper`, curve.bootstrap?.upper],
        [`${names[i]}_estimate`, curve.estimates],
        [`${names[i]}_exceedances`, curve.exceedances],
      ]),
    ]),
    'analyses.csv': csvOf([
      ['record', records.flatMap(({ name }) => levels.map(() => name))],
      [level, records.flatMap(() => levels)],
      ['scale', records.flatMap(({ intensity }) => levels.map((target) => target / intensity))],
      ['peak_displacement_m', ida.peakDisplacement.flat()],
      ['drift_ratio', ida.drift?.flat()],
      ['collapsed', ida.collapsed.flat().map(Number)],
    ]),
    'percentiles.csv': csvOf([
      [level, levels],
      ...ida.percentiles.flatMap(({ percent, peakDisplacement, drift }): Column[] => [
        [`peak_displacement_m_p${percent}`, peakDisplacement],
        [`drift_ratio_p${percent}`, drift],
      ]),
    ]),
    'records.csv': csvOf([
      ofRecords('record', 'name'),
      ofRecords('format', 'format'),
      ofRecords('channel', 'channel'),
      ofRecords('samples', 'samples'),
      ofRecords('dt_s', 'dt'),
      ofRecords(`unscaled_${level}`, 'intensity'),
      ofRecords('pga_m_s2', 'pga'),
      ofRecords('pgv_m_s', 'pgv'),
      ofRecords('arias_intensity_m_s', 'ariasIntensity'),
      ofRecords('significant_duration_s', 'significantDuration'),
    ]),
    ...(capacity && {
      'capacity.csv': csvOf([
        ['displacement_m', capacity.displacements],
        ['acceleration_m_s2', capacity.accelerations],
      ]),
    }),
  };
}
