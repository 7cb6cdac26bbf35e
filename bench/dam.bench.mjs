// A time step of Torul Dam with everything on, beside one linear implicit step of CalculiX on a mesh of that size.
import { analyse, CASES, chooseRecord, torul } from '../examples/dam/torul.mjs';
import { showTarget } from './measure.mjs';
import { calculixStepSeconds } from './peers/dam-calculix.mjs';

const CALCULIX_STEPS = 20;
const earthquake = { record: chooseRecord(), duration: 15, dt: 0.01 };

// One whole earthquake, so that the quiet steps and the hard ones both count; so do meshing, modes and statics.
const start = performance.now();
const { details } = await analyse({
  joints: 'friction',
  waterLevel: 137,
  nonlinearity: CASES[4],
  earthquake,
  outputs: {},
});
const seconds = (performance.now() - start) / 1000;
const megabytes = process.resourceUsage().maxRSS / 1024;
const steps = details.history.time.length - 1;
const { unknowns, iterations, factorizations, cuts } = details.solver;
console.log(
  `${details.elements} elements, ${unknowns} unknowns: ${steps} steps in ${seconds.toFixed(1)} s, ${((1000 * seconds) / steps).toFixed(2)} ms each`,
);
console.log(`${iterations} iterations, ${factorizations} factorisations, ${cuts} cuts`);

const linear = (await analyse({ outputs: {} })).details;
const shaking = { dt: earthquake.dt, accelerations: details.history.baseAcceleration.slice(300, 400) };
const theirs = calculixStepSeconds(torul, linear, shaking, CALCULIX_STEPS);
console.log(`CalculiX, ${linear.elements} linear elements: ${(1000 * theirs).toFixed(0)} ms a step`);

showTarget('nonlinear time step, times faster than a linear one of CalculiX', theirs / (seconds / steps), {
  atLeast: 20,
});
showTarget('peak memory of the process, MB', megabytes, { atMost: 300 });
