import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { writeCsv } from '../../src/input/csv-writer.js';
import { findColumn, readColumn, readFullColumn, readTable } from '../../src/input/table.js';
import { decodeText } from '../../src/input/text.js';

function flows(content, column = 'Flow', options = {}) {
  const table = readTable(content, 'floods.csv', options);
  return readColumn(table, findColumn(table, column));
}

describe('decodeText', () => {
  const text = 'Yıl,Debi\n1,2\n';
  test.each([
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16 with a mark', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['UTF-16 without one', Buffer.from(text, 'utf16le')],
    ['big-endian UTF-16', Buffer.from(text, 'utf16le').swap16()],
    ['mixed line ends', Buffer.from('Yıl,Debi\r1,2\r\n')],
  ])('%s', (_, bytes) => expect(decodeText(bytes)).toBe(text));

  test('code pages', () => {
    expect(decodeText(Buffer.from('Débit', 'latin1'))).toBe('Débit');
    expect(decodeText(Uint8Array.of(0x59, 0xfd, 0x6c), 'windows-1254')).toBe('Yıl');
    expect(decodeText(Buffer.concat([Buffer.from('Yıl '), Buffer.from('é', 'latin1')]))).toBe('Yıl é');
  });
});

describe('readTable', () => {
  test.each([
    ['commas', 'Year,Flow\n1990,4.5\n1991,1234.5\n1992,-3'],
    ['semicolons and decimal commas', 'Year;Flow\n1990;4,5\n1991;1.234,5\n1992;−3\n;\n'],
    ['tabs', 'Year\tFlow\n1990\t4,5\n1991\t1\u00a0234,5\n1992\t-3\n'],
    ['aligned columns', 'Year    Flow\n1990     4.5\n1991  1234.5\n1992      -3\n'],
    ['quotes', '"Year", "Flow"\n"1990", "4.5"\n"1991", "1,234.5"\n"1992", "-3"\n'],
    ['one column with decimal commas', 'Flow\n4,5\n1234,5\n-3\n'],
    [
      'a title, units and a total',
      'Floods, 1990 on\n\nYear,FLOW \n,m3/s\n1990,4.5\n\n1991,1234.5\n1992,-3\nTotal,1236',
    ],
    ['export details', 'Station,1234\n\nSite,Flow\nA,4.5\nB,1234.5\nC,-3\n'],
    ['a declared separator', 'sep=;\nYear;Flow (m³/s);\n1990;4.5;\n1991;1.2345e3;\n1992;-3;\n'],
    ['a dash for a unit', 'Year,Flow\n,-\n1990,4.5\n1991,1234.5\n1992,-3'],
    ['a subtotal and a footnote', 'Year,Flow\n1990,4.5\n1991,1234.5\nSubtotal,1239\n1992,-3\nTotal,1236\nSource: DSI'],
    ['statistics', 'Site,Flow\nA,4.5\nB,1234.5\nC,-3\nMaximum,1234.5\nStd. dev.,712'],
    ['a remark that is no label', 'Site,Flow,Note\nA,4.5,\nB,1234.5,max\nC,-3,min'],
    ['Markdown', '| Year | Flow |\n|---|---:|\n| 1990 | 4.5 |\n| 1991 | 1234.5 |\n| 1992 | -3 |'],
    ['spaces in a comment and before units', '# Year (AD) Flow (m3/s)\n1990 4.5\n1991 1234.5\n1992 -3'],
    ['comments', '# Gauge 7\n# Year,Flow\n1990,4.5\n# moved\n1991,1234.5\n1992,-3\n'],
  ])('%s', (_, text) => expect(flows(text)).toEqual([4.5, 1234.5, -3]));

  test('missing cells are null, the first too', () => {
    const text = 'Year,Flow\n1,n/a\n2,5\n3,\n4,#DIV/0!\n5,6\n';
    expect(flows(text)).toEqual([null, 5, null, null, 6]);
    expect(flows('Flow\nNaN\n5\n6')).toEqual([null, 5, 6]);
    expect(() => readFullColumn(readTable(text, 'f'), 1)).toThrow('line 2, column "Flow": the number is missing');
  });

  test.each([
    ['Year,Flow\n1,about 4\n2,5\n3,6', /line 2, column "Flow": expected a finite number, found "about 4"/],
    ['Flow\nabout 4\n5\n6', /line 2/],
    ['Site,Flow\n"a\nb",4\nc,5\nd,1e999', /line 5/],
    ['Year;Flow\n1;1,234\n2;987', /"1,234" may be 1234 or 1.234; set `decimal`/],
    ['Year;Flow\n1;1.234\n2;987', /may be 1.234 or 1234/],
    ['Year;Flow\n1;1,5\n2;2.5', /decimal comma, but "2.5" on line 3/],
    ['Year,Flow\n1,4,5\n2,5,5', /line 2: has 3 cells where the table has 2/],
    ['Flow\n1990,45\n1991,52\n1992,61', /one number or two/],
    ['Year,Flow\n1,"4\n2,5', /line 2: a quoted cell/],
    ['Site Year Flow\nOld Bridge 1990 4\nOld Bridge 1991 5', /3 names over 4 cells/],
    ['Water year Flow\n1990 4\n1991 5', /3 names over 2 cells/],
    ['Year,Flaw\n1,4', /did you mean "Flaw"/],
    ['Flow,Flow\n1,4', /columns 0 and 1/],
    ['Year,Flow\n', /no rows of numbers/],
    [' \n', /is empty/],
    [Uint8Array.of(80, 75, 3, 4, 0), /save the sheet as CSV/],
  ])('refuses %j', (content, message) => expect(() => flows(content)).toThrow(message));

  test('the decimal option settles an ambiguity', () => {
    expect(flows('Year;Flow\n1;1,234\n2;987', 'Flow', { decimal: '.' })).toEqual([1234, 987]);
  });

  test('reads back what was written', () => {
    const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
    fc.assert(
      fc.property(fc.array(fc.tuple(number, number), { minLength: 1 }), (rows) => {
        expect(flows(writeCsv([['Year', 'Flow'], ...rows]))).toEqual(rows.map((row) => row[1]));
      }),
      { seed: 1 },
    );
  });
});

test('written text stays text', () => {
  expect(writeCsv([['=1+1', -2, 'a;=b', 'x"y', null, Number.NaN]])).toBe(`"'=1+1",-2,"a;=b","x""y",,\n`);
});
