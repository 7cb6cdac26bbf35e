// Incremental dynamic analysis of the 60-record suite at 250 levels, on one thread, beside a textbook loop.
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { diskFiles, fragility, readRecordFolder } from 'gzero/node';
import { pythonPeer, secondsOf, showTarget } from './measure.mjs';

const data = fileURLToPath(new URL('../../shared/data', import.meta.url));
if (!existsSync(data)) {
  console.log('Skipped: the real records, in ../shared/data, are not here.');
  process.exit(0);
}

const buildings = {
  a: { roofFactor: 1.29681, period: 0.79, damping: 0.05, yieldAcceleration: 3.05, hardening: 0.0142 },
  b: { roofFactor: 1.37979, period: 1.3, damping: 0.05, yieldAcceleration: 1.3, hardening: 0.0274 },
};
const bilinear = { type: 'bilinear' };
const peakOriented = (gamma) => ({ type: 'peak-oriented', gamma });

function study(building, hysteresis, count, { engine, records = 'records/suite', refinement } = {}) {
  const { roofFactor, ...oscillator } = buildings[building];
  const input = {
    oscillator: { ...oscillator, hysteresis, refinement },
    records,
    levels: { from: 0.25 / count, to: 0.25, count },
    pushover: { file: `pushover/building-${building}.csv`, roofFactor },
    fit: 'probability-paper',
  };
  return fragility(input, { engine, threads: 1, files: diskFiles(data) });
}

/** Average acceleration with Newton iterations, at the record's own step, as in Chopra's Dynamics of Structures. */
function textbookPeak(ground, dt, scale, { period, damping, yieldAcceleration: fy, hardening }) {
  const omega = (2 * Math.PI) / period;
  const k = omega * omega;
  const c = 2 * damping * omega;
  const inertia = 4 / (dt * dt) + (2 * c) / dt;
  const reach = fy * (1 - hardening);
  let u = 0;
  let v = 0;
  let a = -scale * ground[0];
  let f = 0;
  let peak = 0;
  for (let i = 1; i < ground.length; i++) {
    const load = -scale * ground[i] + (4 / dt + c) * v + a;
    let du = 0;
    let force = f;
    let tangent = k;
    for (let iteration = 0; iteration < 20; iteration++) {
      const residual = load - force - inertia * du;
      if (Math.abs(residual) < 1e-8 * fy) break;
      du += residual / (tangent + inertia);
      force = f + k * du;
      tangent = k;
      const back = hardening * k * (u + du);
      if (Math.abs(force - back) > reach) {
        force = back + Math.sign(force - back) * reach;
        tangent = hardening * k;
      }
    }
    a = (4 * du) / (dt * dt) - (4 * v) / dt - a;
    v = (2 * du) / dt - v;
    u += du;
    f = force;
    peak = Math.max(peak, Math.abs(u));
  }
  return peak;
}

const { records } = await readRecordFolder(`${data}/records/suite`);
const converged = await study('a', bilinear, 250, { refinement: 10 });
const { levels } = converged;
const suite = records.map(({ dt, accelerations }, i) => ({ dt, accelerations, sd: converged.records[i].intensity }));
const exact = converged.ida.peakDisplacement.flat();
const errorOf = (peaks) => `${(100 * Math.max(...peaks.map((peak, i) => Math.abs(peak / exact[i] - 1)))).toFixed(2)}%`;

const textbook = () =>
  suite.flatMap(({ dt, accelerations, sd }) =>
    levels.map((level) => textbookPeak(accelerations, dt, level / sd, buildings.a)),
  );
const textbookSeconds = await secondsOf(textbook, { iterations: 3 });
const numba = pythonPeer('seismic_newmark.py', {
  oscillator: buildings.a,
  levels,
  records: suite.map((record) => ({ ...record, accelerations: [...record.accelerations] })),
});
const ours = (hysteresis, engine) => secondsOf(() => study('a', hysteresis, 250, { engine }), { iterations: 7 });
const [wasm, js, wasmBilinear] = [
  await ours(peakOriented(100), 'wasm'),
  await ours(peakOriented(100), 'js'),
  await ours(bilinear, 'wasm'),
];

console.log(
  `${records.length} records × ${levels.length} levels. Ours is the whole study, reading included; the peers' is the loop alone.`,
);
const show = (label, seconds, peaks) =>
  console.log(`  ${label.padEnd(36)}${seconds.toFixed(3)} s${peaks ? `   worst peak error ${errorOf(peaks)}` : ''}`);
show('textbook bilinear, plain JS', textbookSeconds, textbook());
show('textbook bilinear, numba', numba.seconds, numba.peaks);
show('gzero bilinear, WASM', wasmBilinear, (await study('a', bilinear, 250)).ida.peakDisplacement.flat());
show('gzero peak-oriented γ = 100, WASM', wasm);
show('gzero peak-oriented γ = 100, JS', js);
showTarget('Peak-oriented over the textbook loop in JS', textbookSeconds / wasm, { atLeast: 5 });
showTarget('Peak-oriented, WASM over our JS path', js / wasm, { atLeast: 2 });
console.log(`Peak-oriented over the textbook loop in numba: ${(numba.seconds / wasm).toPrecision(3)}`);

const thesisSeconds = await secondsOf(async () => {
  const { records } = await readRecordFolder(`${data}/records/suite`);
  for (const building of Object.keys(buildings)) {
    for (const hysteresis of [bilinear, peakOriented(30), peakOriented(100)])
      await study(building, hysteresis, 25, { records });
  }
});
console.log(`The thesis's 9000 analyses, reading included: ${thesisSeconds.toFixed(3)} s`);
