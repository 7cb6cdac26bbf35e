// COSMOS v1.20: per series, text lines, integer and real headers, comments and data, each announced by a line.
import { scaled, withoutMean } from './ground-motion.js';
import { fixedFields, numberFrom } from './numbers.js';
import type { Channel, FormatReader, RecordText } from './record-text.js';
import { type AccelerationUnit, unitIn } from './units.js';

const TITLE = /\(Format v\d+\.\d+ with\s+\d+ text lines\)/i;
const DATA = /^\s*(\d+)\s+([a-z. ]+?)\s*(pts|points)\b.*units\s*=/i;
const COUNTS = 50;
const UNIT_CODES: Record<number, AccelerationUnit> = { 2: 'g', 4: 'cm/s2', 7: 'in/s2', 10: 'gal', 11: 'mg' };
// Positions in the headers, counted from 1 as in the standard.
const INTEGER = { units: 3, azimuth: 54 };
const REAL = { microvoltsPerCount: 22, rawStep: 34, voltsPerG: 42, gain: 47, stepInMilliseconds: 62 };
const VERTICAL_AZIMUTHS = [400, 401, 402];

/** Looks up one header. A value that is not given is NaN. */
function header(file: RecordText, kind: string, from: number, to: number): (position: number) => number {
  const at = file.find(new RegExp(`${kind}.header values follow`, 'i'), from, to);
  const layout = /on\s*(\d+)\s*lines.*\(\s*\d*[a-z](\d+)/i.exec(file.headerLine(at));
  if (!layout || Number(layout[2]) === 0)
    throw file.error(at < 0 ? from : at, `expected the ${kind} header and its format`);
  const unknownLine = file.headerLine(file.find(/unknown\/unspecified/i, from, to));
  const unknown = [-999, ...unknownLine.split(/[:,]/).map((word) => numberFrom(word.trim()))];
  const lines = Array.from({ length: Math.min(Number(layout[1]), to - at) }, (_, i) => file.headerLine(at + 1 + i));
  const values = lines.flatMap((line) => fixedFields(line, Number(layout[2]))).map((field) => numberFrom(field));
  return (position) => (unknown.includes(values[position - 1]) ? Number.NaN : (values[position - 1] ?? Number.NaN));
}

function readSeries(file: RecordText, start: number, at: number, end: number): Channel {
  const line = file.headerLine(at);
  const [integer, real] = ['integer', 'real'].map((kind) => header(file, kind, start, at));
  const dt = real(REAL.stepInMilliseconds) / 1000 || real(REAL.rawStep);
  if (!(dt > 0)) throw file.error(start, 'the real header gives no time step (values 62 and 34)');
  const closing = file.find(/^\s*End-of-data/i, at, end);
  const values = file.counted(Number(DATA.exec(line)?.[1]), at, at + 1, closing < 0 ? end : closing);

  const azimuth = integer(INTEGER.azimuth);
  const stream = /<SCNL>[^.]*\.(\w+)/.exec(file.headerLine(file.find(/<SCNL>/, start, at)))?.[1];
  const direction = /Chan[^:]*:\s*([^(]*)/i.exec(file.headerLine(file.find(/^Sta Chan/i, start, at)))?.[1];
  const label = stream ?? (VERTICAL_AZIMUTHS.includes(azimuth) ? 'Up' : (direction ?? '').trim());
  const unitCode = Number(/units\s*=[^(]*\(\s*(\d+)\)/i.exec(line)?.[1] ?? integer(INTEGER.units));
  if (unitCode !== COUNTS) return { label, dt, values, units: unitIn(line) ?? UNIT_CODES[unitCode] };

  const gPerCount = (1e-6 * real(REAL.microvoltsPerCount)) / (real(REAL.voltsPerG) * (real(REAL.gain) || 1));
  if (!(gPerCount > 0 && Number.isFinite(gPerCount))) {
    throw file.error(at, 'holds raw counts, and the real header lacks their scale (values 22 and 42)');
  }
  return { label, dt, values: withoutMean(scaled(values, gPerCount)), units: 'g' };
}

export const cosmos: FormatReader = {
  format: 'cosmos',
  recognises: (file) => file.find(TITLE, 0, 3) >= 0,
  read(file) {
    const channels: Channel[] = [];
    const first = file.find(TITLE);
    const quantityOn = (line: number): string => file.headerLine(line).split('(')[0];
    for (let start = first; start >= 0; ) {
      const next = file.find(TITLE, start + 1);
      const end = next < 0 ? file.lineCount : next;
      if (!/veloc|displ|spectr/i.test(quantityOn(start))) {
        const at = file.find(DATA, start, end);
        if (at < 0) throw file.error(end - 1, 'expected the line that announces the data; the file may be truncated');
        file.requireAcceleration(at, DATA.exec(file.headerLine(at))?.[2] ?? '');
        channels.push(readSeries(file, start, at, end));
      }
      start = next;
    }
    if (channels.length === 0) file.requireAcceleration(first, quantityOn(first));
    return channels;
  },
};
