import { expect } from 'vitest';

/** Within `tolerance` of the expected value, relatively. */
export function expectRelative(found, expected, tolerance, label = '') {
  expect(Math.abs(found - expected), `${label} found ${found}, expected ${expected}`).toBeLessThanOrEqual(
    tolerance * Math.abs(expected),
  );
}
