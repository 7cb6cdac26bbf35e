// CSMIP Volume 2 (and evenly sampled Volume 1): per channel, headers, then blocks that each announce themselves.
import { NUMBER } from './numbers.js';
import { type Channel, type FormatReader, NotAccelerationError } from './record-text.js';
import { unitIn } from './units.js';

const TITLE = /^\s*((UN)?CORRECTED ACCELEROGRAM|RESPONSE AND FOURIER AMPLITUDE SPECTRA)/i;
const BLOCK = /^\s*(\S+)\s+(?:POINTS OF (ACCEL|VELOC|DISPL)\w* DATA|ACCELEROGRAM POINTS AT)/i;
const BLOCK_END = new RegExp(`${BLOCK.source}|^\\s*/&|END OF DATA|${TITLE.source}`, 'i');
const STEP = new RegExp(`SPACED AT\\s*(${NUMBER})`, 'i');
const RATE = new RegExp(`(${NUMBER})\\s*PTS/SEC`, 'i');

export const csmip: FormatReader = {
  format: 'csmip',
  recognises: (file) => file.find(TITLE, 0, 3) >= 0 || file.find(BLOCK, 0, 60) >= 0,
  read(file) {
    file.requireAcceleration(0, /^\s*RESPONSE AND FOURIER/i.exec(file.headerLine(0))?.[0] ?? '');
    const channels: Channel[] = [];
    let headerStart = 0;
    let other = -1;
    for (let at = file.find(BLOCK); at >= 0; at = file.find(BLOCK, headerStart)) {
      const line = file.headerLine(at);
      const [, count, quantity = 'accel'] = BLOCK.exec(line) ?? [];
      const next = file.find(BLOCK_END, at + 1);
      const end = next < 0 ? file.lineCount : next;
      const values = file.counted(file.positive(at, 'a count', count), at, at + 1, end);
      if (/accel/i.test(quantity)) {
        const title = file.headerLine(file.find(/^\s*CHAN\s*\d+\s*:/i, headerStart, at));
        const rate = RATE.exec(line)?.[1];
        channels.push({
          label: title
            .replace(/^[^:]*:\s*/, '')
            .split(/\s{3,}|\(/)[0]
            .trim(),
          dt: rate ? 1 / file.positive(at, 'a rate', rate) : file.positive(at, 'a time step', STEP.exec(line)?.[1]),
          units: unitIn(line),
          values,
        });
      } else other = at;
      headerStart = end;
    }
    if (channels.length === 0 && other >= 0) file.requireAcceleration(other, file.headerLine(other));
    if (channels.length === 0 && /^\s*UNCORRECTED/i.test(file.headerLine(0)) && file.find(/^\s*\/&/) >= 0) {
      throw new NotAccelerationError(file.place(0), 'is a Volume 1 file with uneven time; use its Volume 2 file');
    }
    if (channels.length === 0 || file.find(TITLE, headerStart) >= 0) {
      throw file.error(file.lineCount, 'expected a line with "points of accel data"; the file may be truncated');
    }
    return channels;
  },
};
