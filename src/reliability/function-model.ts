// A limit state written as a function, in the shape of a model with one output.
import { AnalysisError, InputError, messageOf } from '../base/errors.js';
import { formatPoint, formatValue } from '../base/format.js';
import type { Run } from '../engine/run.js';
import type { Batch, NumericModel } from '../model/model.js';

type UserFunction = (...values: unknown[]) => unknown;

export interface FunctionSpec {
  point?: UserFunction;
  batch?: UserFunction;
  concurrency?: number;
  secondsPerCall?: number;
  noise?: number;
}

/** With no hint, a plain function is taken to be cheap and an async one to wait on something slow. */
const SECONDS_A_PLAIN_CALL = 3e-7;
const SECONDS_AN_ASYNC_CALL = 0.05;
const CALLS_BETWEEN_PAUSES = 16;

async function callPoints(
  call: UserFunction,
  concurrency: number,
  names: readonly string[],
  batch: Batch,
  run: Run,
): Promise<void> {
  const { count, inputs, outputs } = batch;
  // Spreading it copies `__proto__` as a plain field, which assignment alone would not.
  const template = Object.fromEntries(names.map((name) => [name, 0.5]));
  let next = 0;
  const work = async (): Promise<void> => {
    while (next < count) {
      const index = next++;
      const point = { ...template };
      for (let column = 0; column < names.length; column++) point[names[column]] = inputs[column][index];
      try {
        let value = call(point);
        if (typeof value !== 'number') value = await run.unlessAborted(Promise.resolve(value));
        if (typeof value !== 'number') throw new TypeError(`it returned ${formatValue(value)}, not a number`);
        outputs[0][index] = value;
      } catch (cause) {
        next = count;
        run.options.signal?.throwIfAborted();
        throw new AnalysisError(`the limit state failed at ${formatPoint(point)}: ${messageOf(cause)}`, {
          cause,
          point,
        });
      }
      if (index % CALLS_BETWEEN_PAUSES === 0) await run.pause();
    }
  };
  await Promise.all(Array.from({ length: concurrency }, work));
}

async function callBatch(
  call: UserFunction,
  names: readonly string[],
  { count, inputs, outputs }: Batch,
  run: Run,
): Promise<void> {
  const columns = Object.fromEntries(names.map((name, column) => [name, inputs[column].slice(0, count)]));
  try {
    const values = (await run.unlessAborted(Promise.resolve(call(columns, count)))) as ArrayLike<number> | undefined;
    if (values?.length !== count) throw new TypeError(`it must return ${count} values, one for each point`);
    if (Array.isArray(values) && values.some((value) => typeof value !== 'number'))
      throw new TypeError('it must return numbers');
    outputs[0].set(values);
  } catch (cause) {
    run.options.signal?.throwIfAborted();
    throw new AnalysisError(`the batch limit state failed: ${messageOf(cause)}`, { cause });
  }
}

/** Its inputs are the values of `names`, in that order. */
export function functionModel(spec: FunctionSpec, names: readonly string[], place: string, run: Run): NumericModel {
  const call = spec.point ?? spec.batch;
  if (!call || (spec.point && spec.batch))
    throw new InputError(place, 'expected either a `point` or a `batch` function');
  const waits = spec.point?.constructor.name === 'AsyncFunction';
  return {
    outputs: ['g'],
    secondsPerCall: spec.secondsPerCall ?? (waits ? SECONDS_AN_ASYNC_CALL : SECONDS_A_PLAIN_CALL),
    noise: spec.noise,
    evaluate: (batch) =>
      spec.point ? callPoints(call, spec.concurrency ?? 1, names, batch, run) : callBatch(call, names, batch, run),
  };
}
