/** The input is wrong: a field, a formula, a file. The CLI exits with status 2. */
export class InputError extends Error {
  override readonly name = 'InputError';
  /** Where the fault lies: a field such as `variables.R.sd`, or a file and line. Empty when it is the whole input. */
  readonly place: string;
  /** The message without its place. */
  readonly reason: string;

  constructor(place: string, reason: string, options?: ErrorOptions) {
    super(place ? `${place}: ${reason}` : reason, options);
    this.place = place;
    this.reason = reason;
  }
}

/** The input is well formed, but the analysis has no answer. The CLI exits with status 1. */
export class AnalysisError extends Error {
  override readonly name = 'AnalysisError';
  /** The values of the variables at which it failed, when one point is to blame. */
  readonly point?: Record<string, number>;

  constructor(message: string, options?: ErrorOptions & { point?: Record<string, number> }) {
    super(message, options);
    this.point = options?.point;
  }
}

/** Something the reader of a result should know. `code` is stable; `message` is for people. */
export interface Warning {
  code: string;
  message: string;
}

/** `placeOf('model', 'loads', 2, 'fx')` is `model.loads[2].fx`. */
export function placeOf(...keys: (string | number)[]): string {
  return keys.reduce<string>((place, key) => {
    if (typeof key === 'number') return `${place}[${key}]`;
    return place && key ? `${place}.${key}` : place || key;
  }, '');
}

export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}
