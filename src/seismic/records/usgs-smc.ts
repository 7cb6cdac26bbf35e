// USGS SMC: 11 text lines, 48 integers (8I10), 50 reals (5E15.7), comments, then values in cm/s².
import { fixedFields } from './numbers.js';
import type { FormatReader } from './record-text.js';

const TITLE = /^\s*[0-6] (UNKNOWN|(UN)?CORRECTED ACCELEROGRAM|VELOCITY|DISPLACEMENT|RESPONSE SPECTRA|FOURIER)/i;
const [INTEGERS_AT, REALS_AT, COMMENTS_AT] = [11, 17, 27];
// Positions in the headers, counted from 1 as in the format's description.
const INTEGER = { angleFromUp: 13, azimuth: 14, comments: 16, samples: 17 };
const UNDEFINED_REAL = 1e38;

export const usgsSmc: FormatReader = {
  format: 'smc',
  recognises: (file) => file.find(TITLE, 0, 3) >= 0,
  read(file) {
    const top = file.find(TITLE);
    file.requireAcceleration(top, file.headerLine(top));
    if (file.lineCount < top + COMMENTS_AT) throw file.error(file.lineCount, 'the file is truncated inside its header');
    const lineOf = (position: number): number => top + INTEGERS_AT + Math.floor((position - 1) / 8);
    const integer = (position: number): string => fixedFields(file.line(lineOf(position)), 10)[(position - 1) % 8];

    const rateLine = top + REALS_AT;
    const rate = file.positive(rateLine, 'a sampling rate', fixedFields(file.line(rateLine), 15)[1]);
    if (rate > UNDEFINED_REAL) {
      throw file.error(rateLine, 'has no sampling rate, so its time is uneven; use the corrected accelerogram');
    }
    const countLine = lineOf(INTEGER.samples);
    const count = file.positive(countLine, 'a count', integer(INTEGER.samples));
    let start = top + COMMENTS_AT + Math.max(0, Number(integer(INTEGER.comments)) || 0);
    while (file.line(start).startsWith('|')) start++;
    const component = /component\s*=\s*(\S+)/i.exec(file.headerLine(top + 5))?.[1] ?? integer(INTEGER.azimuth);
    return [
      {
        label: ['0', '180'].includes(integer(INTEGER.angleFromUp)) ? 'Up' : component,
        dt: 1 / rate,
        // Type 0 may hold any quantity.
        units: /UNKNOWN/i.test(file.headerLine(top)) ? undefined : 'cm/s2',
        values: file.counted(count, countLine, start),
      },
    ];
  },
};
