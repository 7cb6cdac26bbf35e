// PEER AT2: a few lines of text, the count and the step, then the values row by row.
import type { FormatReader } from './record-text.js';
import { unitIn } from './units.js';

const MOST_HEADER_LINES = 30;
const COUNT_LINE = /^[^#%]*\bNPTS\s*(=|,\s*DT)/i;
const CLOSING_LINE = /^[\s*]*end\b/i;
const TITLE = /^\s*(PEER .*(RECORD|DATABASE)|PACIFIC ENGINEERING)/i;

export const peerAt2: FormatReader = {
  format: 'peer',
  recognises: (file) => file.find(COUNT_LINE, 0, MOST_HEADER_LINES) >= 0 || TITLE.test(file.headerLine(0)),
  read(file) {
    const at = file.find(COUNT_LINE, 0, MOST_HEADER_LINES);
    const quantityLine = file.find(/^\s*(ACCELERATION|VELOCITY|DISPLACEMENT)\b.*\b(TIME|UNITS)/i, 0, at < 0 ? 4 : at);
    file.requireAcceleration(quantityLine, file.headerLine(quantityLine).trim().split(' ')[0]);
    if (at < 0) throw file.error(3, 'expected the PEER header line with NPTS and DT; the file may be truncated');

    // NGA-West1 puts the numbers first: "4096 0.0100 NPTS, DT".
    const line = file.headerLine(at);
    const [count, dt] = /NPTS\s*=/i.test(line)
      ? [/NPTS\s*=\s*([^\s,;]*)/i.exec(line)?.[1], /DT\s*=\s*([^\s,;s]*)/i.exec(line)?.[1]]
      : line.trim().split(/[\s,]+/);
    const unitLine = quantityLine >= 0 ? quantityLine : file.find(/\bunits?\b/i, 0, at);
    const component = quantityLine > 0 ? file.headerLine(quantityLine - 1).split(',') : [];
    const closing = file.find(CLOSING_LINE, Math.max(at, file.lineCount - MOST_HEADER_LINES));
    return [
      {
        label: component.length > 1 ? component[component.length - 1].replace(/\(.*/, '').trim() : '',
        dt: file.positive(at, 'a time step DT', dt),
        units: unitIn(file.headerLine(unitLine)),
        values: file.counted(
          file.positive(at, 'a count NPTS', count),
          at,
          at + 1,
          closing < 0 ? file.lineCount : closing,
        ),
      },
    ];
  },
};
