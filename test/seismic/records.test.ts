import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/base/errors.js';
import { memoryFiles } from '../../src/base/files.js';
import { validate } from '../../src/base/validate.js';
import { withRun } from '../../src/engine/run.js';
import {
  describeRecord,
  GRAVITY,
  loadRecord,
  loadSuite,
  parseRecord,
  recordSource,
  suiteSource,
  syntheticRecord,
} from '../../src/seismic/records/index.js';
import { withoutShared } from '../support/outside.js';
import { expectNear, realRecords, sharedFiles } from './support.js';

const load = (source, files?) => withRun({ files }, (run) => loadRecord(validate(recordSource, source), run));
const loadAll = (source, contents) =>
  withRun({ files: memoryFiles(contents) }, async (run) => ({
    ...(await loadSuite(validate(suiteSource, source), run)),
    warnings: run.warnings,
  }));
const valuesOf = (text, options = {}, unit = 1) =>
  [...parseRecord(text, options).accelerations].map((value) => Number((value / unit).toPrecision(12)));

const at2 = (count, data, quantity = 'ACCELERATION TIME SERIES IN UNITS OF G') =>
  `PEER NGA STRONG MOTION DATABASE RECORD\nTest, 1/1/2000, Here, 90\n${quantity}\nNPTS= ${count}, DT= .0100 SEC\n${data}`;

function cosmos(quantity, units, data, reals = {}) {
  const block = (count, perLine, width, values) =>
    Array.from(
      { length: count },
      (_, i) => `${values[i + 1] ?? -999}`.padStart(width) + ((i + 1) % perLine ? '' : '\n'),
    );
  return `${quantity} (Format v01.20 with 13 text lines)\n${'text\n'.repeat(12)} 100 Integer-header values follow on  10 lines, Format= (10I8)
${block(100, 10, 8, {}).join('')} 100 Real-header values follow on  20 lines, Format= (5F15.6)
${block(100, 5, 15, reals).join('')}   1 Comment line(s) follow, each starting with a "|":\n| note
       3 ${quantity.split(' ')[1]} pts, approx 1 secs, units=${units}, Format=(8F10.5)\n${data}\nEnd-of-data\n`;
}

describe.skipIf(withoutShared)('real files', () => {
  test('give the published count, step and PGA', async () => {
    for (const { row, source } of realRecords()) {
      const record = describeRecord(await load(source, sharedFiles));
      expect(record.samples, row.file).toBe(Number(row.npts));
      expectNear(record.dt, Number(row.dt), 1e-9, row.file);
      expectNear(record.pga / GRAVITY, Number(row.pga_g), 1e-6, row.file);
    }
  });

  test('with a header are refused when cut short, by name and line', async () => {
    for (const { row, source } of realRecords().filter(({ row }) => row.file.startsWith('formats'))) {
      const bytes = await sharedFiles.read(source.file);
      if (parseRecord(bytes, { units: source.units, dt: source.dt }).format === 'columns') continue;
      for (const length of [300, bytes.length >> 1]) {
        expect(() => parseRecord(bytes.subarray(0, length), { name: 'cut' }), row.file).toThrow(/^cut(, line \d+)?: /);
      }
    }
  });

  test('of velocity are refused', async () => {
    await expect(load('records/formats/RSN1616_DUZCE_362-E.VT2', sharedFiles)).rejects.toThrow(
      /line 3: holds velocity/,
    );
  });
});

describe('fixed formats', () => {
  test('numbers are read as JavaScript reads them, touching or not', () => {
    const value = fc.tuple(fc.double({ min: -4, max: 4, noNaN: true }), fc.integer({ min: 1, max: 18 }));
    fc.assert(
      fc.property(fc.array(value, { minLength: 2, maxLength: 30 }), (list) => {
        const words = list.map(([x, digits]) => x.toExponential(digits));
        const text = at2(words.length, `${words.map((word) => (word[0] === '-' ? word : ` ${word}`)).join('')}\n`);
        expect([...parseRecord(text).accelerations]).toEqual(words.map((word) => Number(word) * GRAVITY));
      }),
      { seed: 1 },
    );
  });

  test.each([
    [at2(4, '.1 .2 .3\n'), /line 5: the header \(line 4\) gives 4 samples, but the data hold 3/],
    [at2(2, '.1 .2 .3\n'), /gives 2 samples, but the data hold 3/],
    [at2(3, '.1\nNaN .3\n'), /line 6: expected a number, found "NaN"/],
    [at2(3, '.1 1e999 .3\n'), /line 5: expected a number/],
    [at2(9, `${' .1234E-03'.repeat(8)} .1234`), /truncated inside its last number/],
    [at2(2, '1 2\n', 'DISPLACEMENT TIME SERIES IN UNITS OF CM'), /displacement/],
    [at2(2, '1 2\n').replace('.0100', '0'), /line 4: expected a time step/],
    ['', /empty/],
  ])('bad file %#', (text, message) => expect(() => parseRecord(text)).toThrow(message));

  test.each([
    ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['a byte-order mark and CRLF', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
    ['a code page, CR and Ctrl-Z', (text) => Buffer.from(`${text.replaceAll('\n', '\r')}\x1a`, 'latin1')],
  ])('saved with %s', (_, save) => {
    const bytes = save(at2(2, '1 -2\n').replace(', 90', ', Güney'));
    expect(valuesOf(bytes, {}, GRAVITY)).toEqual([1, -2]);
    expect(parseRecord(bytes).channels).toEqual(['Güney']);
  });

  test('options must not contradict the file', () => {
    expect(() => parseRecord(at2(2, '1 2\n'), { units: 'cm/s2' })).toThrow(/`units` is cm\/s2, but the file gives g/);
    expect(valuesOf(at2(2, '1 2\n'), { units: 'g', scale: 0.5 }, GRAVITY)).toEqual([0.5, 1]);
  });

  test('recent CSMIP, with full fields', () => {
    const block = (kind, units) =>
      `    3 points of ${kind} data equally spaced at  .005 sec, in ${units}. (8f10.6)\n123.456789234.567890-12.345678\n`;
    const text = `Corrected accelerogram  Chan  1: 360 Deg\nChan  1: 360 Deg\n${block('accel', 'cm/sec2')}${block('veloc', 'cm/sec')}/&\n`;
    expect(valuesOf(text, {}, 0.01)).toEqual([123.456789, 234.56789, -12.345678]);
    expect(parseRecord(text + text)).toMatchObject({ dt: 0.005, channels: ['360 Deg', '360 Deg'] });
  });

  test('CSMIP Volume 1', () => {
    const text =
      'Uncorrected Accelerogram Data\n   3 Accelerogram points at 200 pts/sec in units of g.  Format: (8f9.6)\n  .000120 -.000250  .000300\n/&\n';
    expect(valuesOf(text, {}, GRAVITY)).toEqual([0.00012, -0.00025, 0.0003]);
    expect(parseRecord(text).dt).toBe(0.005);
  });

  test('COSMOS: units, counts, and velocity among the series', () => {
    const velocity = cosmos('Corrected velocity', 'cm/sec(05)', '7 8 9', { 62: 10 });
    const inG = cosmos('Uncorrected acceleration', 'g (02)', '.1 .2 -.3', { 34: 0.004 });
    expect(parseRecord(velocity + inG).dt).toBe(0.004);
    expect(valuesOf(velocity + inG, {}, GRAVITY)).toEqual([0.1, 0.2, -0.3]);
    expect(() => parseRecord(velocity)).toThrow(/velocity/);
    const counts = cosmos('Raw acceleration counts', 'counts (50)', '1000 4000 1000', { 22: 2, 42: 10, 62: 5 });
    expect(valuesOf(counts, {}, GRAVITY)).toEqual([-2e-4, 4e-4, -2e-4]);
  });

  test('ESM of another quantity', () => {
    const esm = (type) =>
      `EVENT_NAME: X\nSAMPLING_INTERVAL_S: 0.01\nNDATA: 2\nUNITS: cm/s^2\nDATA_TYPE: ${type}\n1\n2\n`;
    expect(valuesOf(esm('ACCELERATION'))).toEqual([0.01, 0.02]);
    expect(() => parseRecord(esm('ACCELERATION RESPONSE SPECTRUM'))).toThrow(/spectrum/);
    expect(() => parseRecord(esm('ACCELERATION').replace('\n1\n', '\nx\n'))).toThrow(/line 6: expected a number/);
  });
});

describe('plain columns', () => {
  test.each([
    ['t (s);a (m/s²)\r\n0;0,5\r\n0,01;-1,5\r\n0,02;0,25\r\n', {}],
    ['Time(s)\tAcc(cm/s2)\tVel(cm/s)\n0\t50\t0\n0.01\t-150\t1\n0.02\t25\t0\n', {}],
    ['n,time (ms),acc [m/s^2]\n1,0,0.5\n2,10,-1.5\n3,20,0.25\n', {}],
    ['acc（m·s⁻²）,time\n0.5,0\n-1.5,0.01\n0.25,0.02\n', {}],
    ['% dt = 0.01 s, in m/s/s\n0.5\n-1.5\n0.25\n', {}],
    ['1 0.5\n2 -1.5\n3 0.25\n', { dt: 0.01, units: 'm/s2' }],
    ['0.5-1.5 0.25\n', { dt: 0.01, units: 'm/s2', layout: 'rows' }],
    ['9 0.5\n-9 -1.5\n9 0.25\n', { dt: 0.01, units: 'm/s2', channel: 1 }],
  ])('%j', (text, options) => {
    expect(valuesOf(text, options)).toEqual([0.5, -1.5, 0.25]);
    expect(parseRecord(text, options).dt).toBe(0.01);
  });

  test.each([
    ['1\n-2\n3\n', {}, /units.*time step/],
    ['0 1\n0.01 -2\n0.02 3\n', {}, /does not state its units/],
    ['0 1\n0.01 -2\n0.03 3\n0.04 1\n0.05 1\n', { units: 'g' }, /line 3: uneven time/],
    ['0 1\n0.01 -2\n0.02\n', { units: 'g' }, /line 3.*missing/],
    ['0 oops\n0.01 1\n0.02 3\n0.03 -1\n', { units: 'g' }, /line 1.*oops/],
    ['time,acc\n0,1 g\n0.01,2 g\n', { units: 'g' }, /line 2, column "acc"/],
    ['0 1\n0.01 oops\n0.02 3\n', { units: 'g' }, /line 2.*oops/],
    ['0 1\n0.01 -2\n0.02 3\n', { units: 'g', dt: 0.02 }, /`dt` is 0.02, but the file gives 0.01/],
    ['1 2 3 4 5\n-1 2 3 4 5\n', { units: 'g', dt: 0.01 }, /ambiguous.*layout/],
    ['time,velocity (cm/s)\n0,1\n0.01,-2\n', { units: 'g' }, /velocity/],
    ['1 2\n-1 2\n', { units: 'g', dt: 0.01, channel: 2 }, /no channel 2; it has 0 \(column 1\), 1/],
  ])('refuses %j', (text, options, message) => expect(() => parseRecord(text, options)).toThrow(message));

  describe('in other layouts', () => {
    const values = Array.from({ length: 24 }, (_, i) => Number(Math.sin(i + 1).toFixed(3)));
    const times = values.map((_, i) => (0.02 * i).toFixed(2));
    const lines = (lineOf) => values.map((value, i) => lineOf(times[i], value, i)).join('\n');
    const [alone, timed] = [lines((_, a) => a), lines((t, a) => `${t} ${a}`)];
    const units = 'm/s2';

    test.each([
      ['names with blanks', `Time (s) Displacement (cm) Ground acc (m/s2)\n${lines((t, a) => `${t} ${-a} ${a}`)}`, {}],
      ['names in a comment, as NumPy writes them', `# time vel acc\n${lines((t, a) => `${t} ${-a} ${a}`)}`, { units }],
      ['a count and a step on top', `24 0.02\n${timed}`, { units }],
      ['a count over a step', `24\n0.02\n${alone}`, { units, dt: 0.02 }],
      ['three pairs to a line', timed.replace(/(.*)\n(.*)\n(.*\n?)/g, '$1 $2 $3'), { units }],
      ['a title with numbers', `Northridge 1994 090\n${timed}`, { units }],
      [
        'a long title over rows',
        `A motion of 24 values, three to a line\n${alone.replace(/(.*)\n(.*)\n(.*\n?)/g, '$1 $2 $3')}`,
        { units, dt: 0.02, layout: 'rows' },
      ],
      ['one line', values.join(','), { units, dt: 0.02 }],
      ['a line of times', `time,${times}\nacc (m/s2),${values}\n`, {}],
      ['time last', lines((t, a) => `${a} ${t}`), { units }],
      ['a clock for each channel', lines((t, a, i) => `${0.01 * i} ${-a} ${t} ${a}`), { units, channel: 1 }],
      ['a remark on the site', `# Shear-wave velocity Vs30 350, peak velocity 31 cm/s\n${timed}`, { units }],
      ['a remark on matching', `# Spectrally matched\n${timed}`, { units }],
    ])('%s', (_, text, options) => {
      expect(valuesOf(text, options)).toEqual(values);
      expect(parseRecord(text, options).dt).toBe(0.02);
    });

    test('rows whose quiet start rises are not pairs', () => {
      const series = [...Array.from({ length: 48 }, (_, i) => i / 1000), ...values];
      const text = series.map((value, i) => `${value}${i % 4 === 3 ? '\n' : ' '}`).join('');
      expect(valuesOf(text, { units, dt: 0.02, layout: 'rows' })).toEqual(series);
    });

    test.each([
      [lines((t, a) => `${t} ${a.toExponential(4)}`).slice(0, -3), /line 24: the file is truncated inside/],
      [`# the time, then displacement and acceleration\n${lines((t, a) => `${t} ${-a} ${a}`)}`, /ambiguous.*`channel`/],
      [`# Ground velocity 1940\n${timed}`, /holds velocity/],
    ])('refuses %#', (text, message) => expect(() => parseRecord(text, { units })).toThrow(message));
  });

  test('doubts a step in milliseconds, and gravity left in the record', () => {
    const text = (mean) => Array.from({ length: 200 }, (_, i) => mean + 0.3 * Math.sin(i)).join('\n');
    const doubts = (mean, dt) => parseRecord(text(mean), { units: 'g', dt }).warnings.map(({ message }) => message);
    expect(doubts(0, 0.02)).toEqual([]);
    expect(doubts(0, 20)[0]).toMatch(/time step is 20 s/);
    expect(doubts(1, 0.02)[0]).toMatch(/its mean is 9.8/);
  });

  test('times rounded for printing are even', () => {
    const text = Array.from({ length: 2001 }, (_, i) => `${(i / 256).toFixed(3)} ${Math.sin(i)}`).join('\n');
    expectNear(parseRecord(text, { units: 'g' }).dt, 1 / 256, 1e-4);
  });

  test('says which channel it chose', () => {
    expect(parseRecord('1 2\n-1 2\n', { units: 'g', dt: 0.01 }).warnings[0].message).toMatch(/channel 0 was used/);
  });
});

test('a damaged file gives finite values or an InputError', () => {
  const whole = [
    at2(6, ' .1E-01 -.2E-01 .3E-01\n .1E-01 -.2E-01 .3E-01\n'),
    cosmos('A acceleration', 'g (02)', '1 2 3', { 62: 5 }),
    `# time (s) acc (g)\n24 0.02\n${Array.from({ length: 24 }, (_, i) => `${i / 50} ${Math.sin(i).toExponential(2)}`).join('\n')}`,
  ];
  fc.assert(
    fc.property(fc.constantFrom(...whole), fc.nat(), fc.nat(40), fc.string(), (text, at, cut, junk) => {
      const start = at % text.length;
      let record: ReturnType<typeof parseRecord>;
      try {
        record = parseRecord(text.slice(0, start) + junk + text.slice(start + cut));
      } catch (error) {
        return error instanceof InputError;
      }
      return record.dt > 0 && record.accelerations.every(Number.isFinite);
    }),
    { seed: 2, numRuns: 500 },
  );
});

describe('folders', () => {
  const download = {
    'peer/a.AT2': at2(2, '1 2\n'),
    'peer/a.VT2': at2(2, '1 2\n', 'VELOCITY TIME SERIES IN UNITS OF CM/S'),
    'peer/a.DT2': at2(2, '1 2\n', 'DISPLACEMENT TIME SERIES IN UNITS OF CM'),
    'peer/_SearchResults.csv':
      ' -- Summary of PEER Ground Motion Database Search Criteria --\nPeriod (sec),pSa (g)\n0.1,1\n0.2,2\n',
    'peer/_readme.txt': 'Thank you for your download.\n',
  };

  test('list what they ignore', async () => {
    const { records, ignored, warnings } = await loadAll('peer', download);
    expect(records.map(({ name }) => name)).toEqual(['peer/a.AT2']);
    expect(ignored.map(({ file }) => file.slice(5))).toEqual(['_SearchResults.csv', '_readme.txt', 'a.DT2', 'a.VT2']);
    expect(warnings[0].code).toBe('ignored-files');
  });

  test('name every bad file', async () => {
    const contents = { ...download, 'peer/b.AT2': at2(3, '1 2\n'), 'peer/c.AT2': '', 'peer/d.txt': '1\n-2\n' };
    await expect(loadAll('peer', contents)).rejects.toThrow(
      /3 files cannot be read:\n.*b\.AT2.*\n.*c\.AT2.*\n.*d\.txt/,
    );
  });

  test('use `units` and `dt` only for files that lack them', async () => {
    const { records } = await loadAll(
      { folder: 'peer', units: 'cm/s2', dt: 0.02 },
      { ...download, 'peer/d.txt': '1\n-2\n' },
    );
    expect(records.map(({ dt, accelerations }) => [dt, accelerations[0]])).toEqual([
      [0.01, GRAVITY],
      [0.02, 0.01],
    ]);
  });
});

describe('sources', () => {
  test('synthetic motion is seeded, labelled, and ends at rest', async () => {
    const record = await load({ synthetic: { seed: 4, pga: 2 } });
    expect(record.accelerations).toEqual(syntheticRecord({ seed: 4, pga: 2 }).accelerations);
    expect(record.accelerations).not.toEqual(syntheticRecord({ seed: 5, pga: 2 }).accelerations);
    const { pga, pgv, synthetic } = describeRecord(record);
    expectNear(pga, 2, 1e-12);
    expect(synthetic).toBe(true);
    expect(Math.abs(record.accelerations.reduce((sum, a) => sum + a * record.dt, 0))).toBeLessThan(0.05 * pgv);
    expect((await load(record)).warnings[0].code).toBe('synthetic-motion');
  });

  test('errors speak of the form that was meant', async () => {
    await expect(load({ accelerations: [1, 2] })).rejects.toThrow('dt: is missing');
    await expect(load({ file: 'a', unit: 'g' })).rejects.toThrow(/did you mean "units"/);
  });

  test('measures of a sine wave', async () => {
    const accelerations = Array.from({ length: 10_001 }, (_, i) => 3 * Math.sin((2 * Math.PI * i) / 1000));
    const measures = describeRecord(await load({ accelerations, dt: 0.001 }));
    expectNear(measures.pgv, 3 / Math.PI, 1e-4);
    expectNear(measures.pgd, 30 / (2 * Math.PI), 1e-4);
    expectNear(measures.ariasIntensity, (Math.PI / (2 * GRAVITY)) * 45, 1e-4);
    expectNear(measures.cumulativeAbsoluteVelocity, 60 / Math.PI, 1e-4);
    expectNear(measures.significantDuration, 9, 1e-2);
  });
});
