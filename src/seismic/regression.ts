export const meanOf = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length;

/** The least-squares line of y on x. Its slope is NaN if the x are all equal. */
export function fitLine(x: readonly number[], y: readonly number[]): { intercept: number; slope: number } {
  const [meanX, meanY] = [meanOf(x), meanOf(y)];
  const slope =
    meanOf(x.map((value, i) => (value - meanX) * (y[i] - meanY))) / meanOf(x.map((value) => (value - meanX) ** 2));
  return { intercept: meanY - slope * meanX, slope };
}
