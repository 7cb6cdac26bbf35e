import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { outputReader } from '../../src/node/command/outputs.js';
import { writeNumber } from '../../src/node/command/template.js';

const read = (text, spec = {}) => outputReader(spec, 'u')(text).value;
const table = 'step 1\n\n 1 9.0\n\nstep 2\n\n 1 1.5\n 2 -4.5\n 3 2.0\n\nend 7\n';

describe('reading outputs', () => {
  test.each([
    ['42\n', {}, 42],
    ['u = -1.5D+03 m', { after: 'u' }, -1500],
    ['−2.75', {}, -2.75],
    ['0.25-100', {}, 0.25e-100],
    [' -1  7-1.00000E-03-2.50000E+01', { column: 3 }, -25],
    ['{"a":1,"u":2.5e-3}', { after: '"u"' }, 0.0025],
    ['node 1 5.5\nnode 12 6.5\nnode 1.5 7', { after: 'node 1' }, 5.5],
    ['u = 2\nnu = 0.3', { after: 'u =' }, 2],
    ['u=2\nu_max=3', { after: 'u' }, 2],
    ['u = 1.5E-03', { pattern: 'u = ([\\d.]+)' }, 1.5e-3],
    ['1,234.5', { column: 1 }, 234.5],
    ['1.0,,3.0', { column: 2 }, 3],
    ['1,5;2,25', { column: 1, decimal: ',' }, 2.25],
    ['1,5', { column: 1, decimal: '.' }, 5],
    [table, { after: 'step', line: 1, column: 1 }, 1.5],
    [table, { line: -1, column: -1 }, 7],
    [table, { after: 'step', line: 1, column: 1, reduce: 'max' }, 2],
    [table, { after: 'step', line: 1, column: 1, reduce: 'min' }, -4.5],
    [table, { after: 'step', line: 1, column: 1, reduce: 'sum' }, -1],
    [table, { after: 'step', line: 1, column: 1, reduce: 'max-abs' }, 4.5],
    ['-3', { reduce: 'max-abs' }, 3],
    [table, { pattern: '^ 1 (\\S+)' }, 1.5],
    [table, { pattern: '^ 1 (\\S+)', reduce: 'max' }, 9],
  ])('%j with %j', (text, spec, value) => expect(read(text, spec)).toBe(value));

  test.each([
    ['NaN 2', {}, /found "NaN"/],
    ['1 ****** 3', { column: 1 }, /found "\*{6}"/],
    ['1e999', {}, /expected a number/],
    ['1.0,,3.0', { column: 1 }, /found ""/],
    ['1,5', {}, /decimal mark or a separator/],
    ['2;1.234,5', { column: 1 }, /decimal mark or a separator/],
    ['2,"1,234.5"', { column: 1 }, /has a comma in it/],
    ['u = 1,234.5 kN', { after: 'u' }, /thousands grouped/],
    ['u = 1.234,5', { after: 'u' }, /thousands grouped/],
    ['S11 = 6', { after: 'S1' }, /only as part of a longer word/],
    ['', {}, /no line 0/],
    ['1 2', { column: 2 }, /no column 2/],
    ['1', { after: 'u =' }, /"u =" is not there/],
    ['1', { pattern: 'u(.)' }, /nothing matches/],
    ['1', { pattern: '(' }, /u\.pattern/],
    ['1', { pattern: '1', line: 0 }, /not both/],
  ])('refuses %j with %j', (text, spec, message) => expect(() => read(text, spec)).toThrow(message));
});

describe('writing numbers', () => {
  const values = fc
    .tuple(fc.double({ min: 1, max: 10, noNaN: true }), fc.integer({ min: -90, max: 90 }), fc.constantFrom(-1, 1))
    .map(([mantissa, exponent, sign]) => sign * mantissa * 10 ** exponent);

  test('keeps 13 digits within 20 characters', () => {
    const fits = fc.property(values, (value) => {
      expect(writeNumber(value).length).toBeLessThanOrEqual(20);
      expect(Math.abs(read(writeNumber(value)) / value - 1)).toBeLessThan(1e-12);
    });
    fc.assert(fits, { seed: 1, numRuns: 2000 });
  });

  test('fills a fixed width, with a decimal point', () => {
    const fits = fc.property(values, fc.integer({ min: 7, max: 20 }), (value, width) => {
      const text = writeNumber(value, width);
      expect([text.length, text.includes('.')]).toEqual([width, true]);
      expect(Math.abs(Number(text) / value - 1)).toBeLessThan(10 ** -Math.min(12, width - 7));
    });
    fc.assert(fits, { seed: 1, numRuns: 2000 });
    expect([writeNumber(2.1e11, 8), writeNumber(3, 8), writeNumber(3)]).toEqual(['  2.1e11', '      3.', '3']);
  });
});
