// One result beside another.

const MOST_FIGURES = 4;

const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** The numbers that stand for a result, by name. */
function figuresOf(result) {
  if ('pf' in result)
    return [
      ['pf', result.pf],
      ['β', result.beta],
    ];
  if (result.solveFor) return [[result.solveFor, result.value]];
  if (result.quantities) {
    const [{ indices }] = Object.values(result.quantities);
    return Object.entries(indices).map(([name, { total }]) => [`total index of ${name}`, total]);
  }
  if (result.outputs) return Object.entries(result.outputs);
  if (result.curves) return Object.entries(result.curves).map(([name, { median }]) => [`median of ${name}`, median]);
  if (result.psa) return [['largest PSa', largest(result.psa)]];
  if (result.baseShear) return [['largest base shear', largest(result.baseShear)]];
  if (result.forces) return [['energy dissipated', result.hystereticEnergy.at(-1)]];
  return Object.entries(result).filter(([name, value]) => typeof value === 'number' && name !== 'formatVersion');
}

export function describe(result) {
  const figures = figuresOf(result).slice(0, MOST_FIGURES);
  const text = figures.map(
    ([name, value]) => `${name} = ${typeof value === 'number' ? Number(value.toPrecision(7)) : 'none'}`,
  );
  return `${result.converged === false ? 'Not converged: ' : ''}${text.join(', ')}`;
}

/** Each run is `{ result, seconds }`. */
export function verdictOn(wasm, js) {
  const others = new Map(figuresOf(js.result));
  const gap = largest(
    figuresOf(wasm.result).map(([name, value]) =>
      value === others.get(name) ? 0 : (value - others.get(name)) / largest([value, others.get(name)]),
    ),
  );
  const agreement =
    gap === 0 ? 'These figures are identical' : `These figures differ by ${gap.toExponential(0)} of their size`;
  return `${agreement}; JavaScript took ${(js.seconds / wasm.seconds).toFixed(1)} times as long.`;
}
