import { formatCount } from '../../base/format.js';
import type { Progress } from '../../engine/run.js';

const MILLISECONDS_BEFORE_SHOWING = 500;
const BAR_WIDTH = 24;

function formatDuration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

export function progressLine({ stage, done, total, secondsLeft }: Progress): string {
  if (total === null) return `${formatCount(done)} ${stage}`;
  const share = Math.min(1, done / total || 0);
  const bar = '█'.repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, '░');
  const left = secondsLeft === null ? '' : `, ${formatDuration(secondsLeft)} left`;
  return `${bar} ${Math.floor(100 * share)}% of ${formatCount(total)} ${stage}${left}`;
}

/** On a terminal it redraws one line; in a log it adds a line now and then. */
export function progressBar(stream: NodeJS.WriteStream): { show(progress: Progress): void; clear(): void } {
  const pause = stream.isTTY ? 100 : 10_000;
  let due = performance.now() + Math.max(pause, MILLISECONDS_BEFORE_SHOWING);
  let drawn = false;
  return {
    show(progress) {
      if (performance.now() < due) return;
      due = performance.now() + pause;
      const line = progressLine(progress);
      drawn = stream.isTTY;
      stream.write(drawn ? `\r${line.slice(0, (stream.columns || 80) - 1)}\x1b[K` : `${line}\n`);
    },
    clear() {
      if (drawn) stream.write('\r\x1b[K');
      drawn = false;
    },
  };
}
