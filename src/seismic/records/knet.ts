// K-NET and KiK-net ASCII: 17 header lines, then counts that carry an offset.
import { scaled, withoutMean } from './ground-motion.js';
import type { FormatReader } from './record-text.js';
import { unitIn } from './units.js';

const MOST_HEADER_LINES = 25;
/** KiK-net numbers its channels from 1: three in the borehole, then three at the surface. */
const KIK_NET_CHANNELS = ['NS1', 'EW1', 'UD1', 'NS2', 'EW2', 'UD2'];

export const knet: FormatReader = {
  format: 'knet',
  recognises: (file) => file.find(/^Origin Time\s/, 0, 5) >= 0 && file.find(/^Lat\./, 0, 6) >= 0,
  read(file) {
    const field = (label: string): { line: number; text: string } => {
      const line = file.find(new RegExp(`^${label.replace(/[().]/g, '\\$&')}`), 0, MOST_HEADER_LINES);
      if (line < 0) throw file.error(MOST_HEADER_LINES, `the header has no "${label}"; the file may be truncated`);
      return { line, text: file.headerLine(line).slice(label.length).trim() };
    };
    const [rate, duration, scale] = ['Sampling Freq(Hz)', 'Duration Time(s)', 'Scale Factor'].map(field);
    const frequency = file.positive(rate.line, 'a sampling frequency', rate.text.replace(/Hz/i, ''));
    const count = Math.round(frequency * file.positive(duration.line, 'a duration', duration.text));
    const [, numerator, denominator] = /^([^(]*)\(.*\)\s*\/(.*)$/.exec(scale.text) ?? [];
    const perCount =
      file.positive(scale.line, 'a scale factor', numerator) / file.positive(scale.line, 'a divisor', denominator);
    const direction = field('Dir.').text;
    return [
      {
        label: KIK_NET_CHANNELS[Number(direction) - 1] ?? direction,
        dt: 1 / frequency,
        units: unitIn(scale.text),
        values: withoutMean(scaled(file.counted(count, duration.line, field('Memo.').line + 1), perCount)),
      },
    ];
  },
};
