// Samples come in chunks, each with a random stream of its own. The cut is fixed, so a sample depends on the seed and
// its own number alone: not on the count, the engine or the threads. Early chunks are small, to allow an early stop.
import { BLOCK } from '../../engine/machine.js';

const LARGEST_CHUNK = 65_536;

/** Consecutive chunks; the last may be cut short. */
export interface ChunkRange {
  first: number;
  count: number;
}

export const chunkSize = (chunk: number): number => Math.min(LARGEST_CHUNK, BLOCK * 2 ** Math.max(0, chunk - 1));

/** Cuts `samples` into ranges that grow with the count so far, up to about `longest` samples. */
export function* chunkRanges(samples: number, longest: number): Generator<ChunkRange> {
  for (let done = 0, chunk = 0; done < samples; ) {
    const range = { first: chunk, count: 0 };
    do range.count += chunkSize(chunk++);
    while (range.count < Math.min(longest, done / 8));
    range.count = Math.min(range.count, samples - done);
    done += range.count;
    yield range;
  }
}

/** The chunks of a range, in pieces of at most `longest` samples. A piece that starts its chunk says which. */
export function* piecesOf(
  { first, count }: ChunkRange,
  longest: number,
): Generator<{ starts: number | null; size: number }> {
  const piece = BLOCK * Math.max(1, Math.floor(longest / BLOCK));
  for (let chunk = first, left = count; left > 0; left -= chunkSize(chunk++)) {
    const size = Math.min(left, chunkSize(chunk));
    for (let start = 0; start < size; start += piece)
      yield { starts: start === 0 ? chunk : null, size: Math.min(piece, size - start) };
  }
}
