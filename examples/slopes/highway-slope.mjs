// The highway slope of Aktaş Arı, Özçoban and Berilgen (2025), from its rock data to β, beside the paper. kN and m.
import { readFileSync } from 'node:fs';
import { createDistribution, evaluate, fit, form, kinematics, monteCarlo, planarSlope, rockMass } from 'gzero';

function show(title, rows) {
  const cell = (value) => String(typeof value === 'number' ? Number(value.toPrecision(5)) : value).padStart(12);
  console.log(`\n${title.padEnd(48)}${cell('gzero')}${cell('paper')}`);
  for (const [label, ours, paper] of rows) console.log(`  ${label.padEnd(46)}${cell(ours)}${cell(paper)}`);
}

const { modes } = await kinematics({
  face: { dipDirection: 261, dip: 45 },
  planes: [
    { dipDirection: 217, dip: 49 },
    { dipDirection: 293, dip: 45 },
  ],
  frictionAngle: 35,
});
const ratings = {
  strength: 2,
  rqd: 3,
  spacing: 5,
  length: 4,
  aperture: 4,
  roughness: 3,
  infilling: 2,
  water: 15,
  weathering: 3,
};
const rock = { ratings, mi: 17, unitWeight: 26, slopeHeight: 30 };
const { outputs: field } = await evaluate({ model: rockMass({ ...rock, pointLoadIndex: 540, pointLoadFactor: 12 }) });
show('Field data (table 1)', [
  ['possible failures', modes.join(', '), 'wedge'],
  ['RMR', field.rmr, 41],
  ['GSI', field.gsi, 36],
  ['UCS, kPa', field.ucs, 6480],
]);

const strengths = [];
for (const [disturbance, c, phi] of [
  [0, 157, 40],
  [0.3, 135, 36.5],
  [0.7, 99, 29.5],
  [1, 66, 22],
]) {
  const { outputs } = await evaluate({ model: rockMass({ ...rock, ucs: 7000, disturbance }) });
  strengths.push(
    [`c at D = ${disturbance}`, outputs.cohesion, c],
    [`φ at D = ${disturbance}`, outputs.frictionAngle, phi],
  );
}
show('Strength, with UCS rounded to 7 MPa (table 2)', strengths);

// The appendix samples the formation's data. It gives no shape for the GSI's GEV, so a Gumbel stands in.
const formation = await monteCarlo(
  {
    variables: {
      gamma: { type: 'normal', mean: 26, sd: 2.35, truncate: [20, 30.8] },
      strength: { type: 'weibull', shape: 1.25, scale: 34000, location: 650, truncate: [700, 152000] },
      quality: { type: 'gumbel', location: 32, scale: 12.3, truncate: [20, 60] },
      mi: { type: 'gumbel', location: 13.37, scale: 6, truncate: [6, 19] },
    },
    model: rockMass({
      ucs: 'strength',
      gsi: 'quality',
      mi: 'mi',
      disturbance: 0.7,
      unitWeight: 'gamma',
      slopeHeight: 30,
    }),
    limitState: 'cohesion',
  },
  { samples: 1e5, seed: 1, statistics: ['cohesion', 'frictionAngle', 'modulusMPa'], keepSamples: 1e5 },
);
const gevOf = async (data) => (await fit({ data, families: ['gev'] })).fits[0].distribution;
const { cohesion, frictionAngle, modulusMPa } = formation.statistics;
const sampled = { c: await gevOf(cohesion.samples), phi: await gevOf(frictionAngle.samples) };
show('The formation, sampled (table Ek 2)', [
  ['c: GEV location', sampled.c.location, 144],
  ['c: GEV scale', sampled.c.scale, 66.3],
  ['c: GEV shape', sampled.c.shape, 0.16],
  ['φ: GEV location', sampled.phi.location, 34],
  ['φ: GEV scale', sampled.phi.scale, 9.06],
  ['φ: GEV shape', sampled.phi.shape, -0.33],
  ['E: mean, MPa', modulusMPa.mean, 775],
  ['E: sd, MPa', modulusMPa.sd, 901.66],
]);

const { variables, model, limitState } = JSON.parse(
  readFileSync(new URL('highway-slope.json', import.meta.url), 'utf8'),
);
const slope = { variables, model: planarSlope(model), limitState };
const { outputs } = await evaluate({ ...slope, variables: { c: 144, phi: 34, zw: 0.5, alpha: 0.1 } });
show('The block at the likeliest values', [
  ['area of the plane', outputs.planeArea, 43.77],
  ['weight', outputs.weight, 4564.2],
  ['uplift', outputs.uplift, 535.76],
  ['thrust in the crack', outputs.crackThrust, 29.97],
  ['normal force', outputs.normalForce, 2924.04],
  ['safety factor', outputs.safetyFactor, 2.743],
]);

const { beta, pf, designPoint, performanceLevel } = await form(slope);
const simulated = await monteCarlo(slope, { samples: 1e7, seed: 1, statistics: ['safetyFactor'], keepSamples: 1e5 });
const { safetyFactor } = simulated.statistics;
show("With the paper's distributions (tables 4 to 6)", [
  ['β by FORM', beta, 3.392],
  ['pf by FORM', pf, 0.000347],
  ['design point: c', designPoint.c, 38.639],
  ['design point: φ', designPoint.phi, 23.717],
  ['design point: zw/z', designPoint.zw, 0.497],
  ['design point: α', designPoint.alpha, 0.092],
  ['pf by Monte Carlo', simulated.pf, 0.000384],
  ['safety factor: mean', safetyFactor.mean, 3.895],
  ['safety factor: sd', safetyFactor.sd, 1.76],
  ['pf from a GEV fitted to it (its "FOSM")', createDistribution(await gevOf(safetyFactor.samples)).cdf(1), 0.00019],
]);
const resampled = await form({ ...slope, variables: { ...variables, ...sampled } });
console.log(`\nPerformance level: ${performanceLevel}, as in the paper.`);
console.log(`With the distributions of c and φ sampled here, β is ${resampled.beta.toFixed(3)}.`);
