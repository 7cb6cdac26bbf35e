// Philox4x32-10 (Salmon, Moraes, Dror and Shaw 2011): a keyed bijection, which gives every stream its own state.

function highProduct(a: number, b: number): number {
  const low = (a >>> 0) * (b & 0xffff);
  const high = (a >>> 0) * (b >>> 16);
  return Math.floor((high + Math.floor(low / 65536)) / 65536) | 0;
}

export function philox(counter: readonly number[], key: readonly number[]): number[] {
  let [c0, c1, c2, c3] = counter;
  let [k0, k1] = key;
  for (let round = 0; round < 10; round++) {
    const next0 = highProduct(c2, 0xcd9e8d57) ^ c1 ^ k0;
    const next2 = highProduct(c0, 0xd2511f53) ^ c3 ^ k1;
    c1 = Math.imul(c2, 0xcd9e8d57);
    c3 = Math.imul(c0, 0xd2511f53);
    c0 = next0;
    c2 = next2;
    k0 = (k0 + 0x9e3779b9) | 0;
    k1 = (k1 + 0xbb67ae85) | 0;
  }
  return [c0, c1, c2, c3];
}

/** The four state words of one generator. Different arguments give different, unrelated states. */
export function generatorState(seed: number, stream: number, chunk: number, lane: number): number[] {
  return philox([chunk | 0, (chunk / 2 ** 32) | 0, stream | 0, lane], [seed | 0, (seed / 2 ** 32) | 0]);
}
