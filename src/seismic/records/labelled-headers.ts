// Formats whose header is "label: value" lines: ESM, ITACA and AFAD ASCII, older Turkish text, Italian .cor.acc.
import type { FormatReader, RecordText } from './record-text.js';
import { unitIn } from './units.js';

const MOST_HEADER_LINES = 150;
const DATA_LINE = /^\s*[-+]?\.?\d[-+\d.eE\s]*$/;

const findLabel = (file: RecordText, label: RegExp): number => file.find(label, 0, MOST_HEADER_LINES);
const valueOn = (file: RecordText, line: number): string =>
  file
    .headerLine(line)
    .replace(/^[^:]*:/, '')
    .trim();

function numberLabelled(file: RecordText, label: RegExp, what: string): { line: number; value: number } {
  const line = findLabel(file, label);
  if (line < 0) {
    throw file.error(file.find(DATA_LINE) < 0 ? file.lineCount : 0, `the header has no ${what}; it may be truncated`);
  }
  return { line, value: file.positive(line, what, valueOn(file, line).split(/\s/)[0]) };
}

/** The data start after the last labelled line and the titles below it, so that a bad first value is seen as such. */
function dataStart(file: RecordText, from: number, isHeader: RegExp): number {
  const firstData = file.find(DATA_LINE, from);
  let line = firstData < 0 ? file.lineCount : firstData;
  while (line > from && !isHeader.test(file.headerLine(line - 1))) line--;
  return line;
}

export const esmAscii: FormatReader = {
  format: 'esm',
  recognises: (file) => findLabel(file, /^\s*(EVENT_NAME|SAMPLING_INTERVAL_S|NDATA)\s*:/) >= 0,
  read(file) {
    const typeLine = findLabel(file, /^\s*DATA_TYPE\s*:/);
    file.requireAcceleration(typeLine, valueOn(file, typeLine));
    const unitLine = findLabel(file, /^\s*UNITS\s*:/);
    const units = valueOn(file, unitLine);
    if (/^[cm]?m(\/s)?$/i.test(units))
      file.requireAcceleration(unitLine, /s/i.test(units) ? 'velocity' : 'displacement');
    const count = numberLabelled(file, /^\s*NDATA\s*:/, 'NDATA');
    return [
      {
        label: valueOn(file, findLabel(file, /^\s*(STREAM|COMPONENT)\s*:/)),
        dt: numberLabelled(file, /^\s*SAMPLING_INTERVAL_S\s*:/, 'SAMPLING_INTERVAL_S').value,
        units: unitIn(`(${units})`),
        values: file.counted(count.value, count.line, dataStart(file, count.line + 1, /:/)),
      },
    ];
  },
};

export const italianCor: FormatReader = {
  format: 'italian',
  recognises: (file) => findLabel(file, /^\s*(Time Increment \(s\)|Event Date & Time)\s*:/i) >= 0,
  read(file) {
    const titleLine = findLabel(file, /^[^:]*\b(time series|spectr)/i);
    const title = file.headerLine(titleLine);
    file.requireAcceleration(titleLine, title);
    const count = numberLabelled(file, /^\s*Number of Data\s*:/i, '"Number of Data"');
    return [
      {
        label: valueOn(file, findLabel(file, /^\s*Orientation\s*:/i)),
        dt: numberLabelled(file, /^\s*Time Increment/i, '"Time Increment"').value,
        units: unitIn(title) ?? unitIn(file.headerLine(findLabel(file, /^\s*PGA/i))),
        values: file.counted(count.value, count.line, dataStart(file, count.line + 1, /:|time series/i)),
      },
    ];
  },
};

export const turkishText: FormatReader = {
  format: 'turkish',
  recognises: (file) => findLabel(file, /STRONG GROUND MOTION RECORDS OF T|^\s*SAMPLING INTERVAL \(sec\)\s*:/) >= 0,
  read(file) {
    const count = numberLabelled(file, /^\s*(NUMBER|NO\.?) OF DATA\s*:/i, '"NUMBER OF DATA"');
    const dt = numberLabelled(file, /^\s*SAMPL(ING|E) INTERVAL/i, '"SAMPLING INTERVAL"').value;
    const units = unitIn(file.headerLine(findLabel(file, /^[^:]*\b(PGA|MAX)[^:]*:/i)).split(':')[0]);
    const titleLine = file.find(/^\s*([NEUSWDLTVXYZ](-?[NEUSWD])?\b\s*){3}$/, count.line, MOST_HEADER_LINES);
    const labels = titleLine < 0 ? ['N-S', 'E-W', 'U-D'] : file.line(titleLine).trim().split(/\s+/);
    const start = titleLine < 0 ? dataStart(file, count.line + 1, /[a-z]{4}/i) : titleLine + 1;
    const all = file.numbers(start);
    file.requireCount(count.value, count.line, Math.floor(all.length / 3), file.lineCount);
    file.counted(3 * count.value, count.line, start);
    return labels.map((label, column) => ({ label, dt, units, values: all.filter((_, i) => i % 3 === column) }));
  },
};
