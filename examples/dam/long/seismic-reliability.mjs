// The 40-run response-surface study of Torul's slab, which took Kartal (2010) 5 days 12 h 37 min.
// Options: --duration SECONDS, --elements COUNT, --threads COUNT, --checkpoint FILE, --welded.
import { parseArgs } from 'node:util';
import { runStudy } from 'gzero/node';
import { chooseRecord, readStudy } from '../torul.mjs';

const text = { type: 'string' };
const { values } = parseArgs({
  options: { duration: text, elements: text, threads: text, checkpoint: text, welded: { type: 'boolean' } },
});
const study = readStudy('long/torul-seismic-reliability.json');
Object.assign(study.model.earthquake, { record: chooseRecord(), duration: Number(values.duration ?? 15) });
Object.assign(study.model, {
  elements: Number(values.elements ?? 1800),
  joints: values.welded ? 'welded' : 'friction',
});

const start = performance.now();
const result = await runStudy(study, {
  threads: values.threads && Number(values.threads),
  checkpoint: values.checkpoint,
  onProgress({ stage, done, total, secondsLeft }) {
    if (stage === 'time steps') return;
    console.error(
      `${stage}: ${done} of ${total ?? '?'}${secondsLeft === null ? '' : `, about ${Math.round(secondsLeft)} s left`}`,
    );
  },
});

const seconds = (performance.now() - start) / 1000;
console.log(
  `β = ${result.beta.toFixed(3)}, pf = ${result.pf.toPrecision(3)}${result.converged ? '' : ', NOT CONVERGED'}`,
);
console.log(`The thesis, with its own geometry and friction: β = ${values.welded ? 0.298 : 2.534}`);
console.log(
  `${result.calls} calls and ${result.modelRuns} earthquakes in ${seconds.toFixed(0)} s; peak memory ${Math.round(process.resourceUsage().maxRSS / 1024)} MB`,
);
for (const [name, share] of Object.entries(result.importance))
  console.log(`  ${name.padEnd(12)}${(100 * share).toFixed(1).padStart(6)}%`);
for (const { message } of result.warnings) console.log(`Warning: ${message}`);
