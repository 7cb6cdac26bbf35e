// JSON that keeps typed arrays, NaN, the infinities and −0, so that a task's data come back bit for bit.

const ARRAY_TYPES = { Float64Array, Float32Array, Int32Array, Uint32Array, Uint8Array };
type ArrayName = keyof typeof ARRAY_TYPES;

export function toExactJson(data: unknown): string {
  return JSON.stringify(data, function (this: Record<string, unknown>, key, converted) {
    // A Buffer has been through its own `toJSON` by now.
    const value = this[key];
    if (Object.is(value, -0)) return { $number: '-0' };
    if (typeof value === 'number' && !Number.isFinite(value)) return { $number: String(value) };
    if (!ArrayBuffer.isView(value)) return converted;
    const $array = (Object.keys(ARRAY_TYPES) as ArrayName[]).find((name) => value instanceof ARRAY_TYPES[name]);
    return { $array, base64: Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString('base64') };
  });
}

export function fromExactJson(text: string): unknown {
  return JSON.parse(text, (_, value) => {
    if (typeof value?.$number === 'string') return Number(value.$number);
    if (!Object.hasOwn(ARRAY_TYPES, value?.$array)) return value;
    return new ARRAY_TYPES[value.$array as ArrayName](Uint8Array.from(Buffer.from(value.base64, 'base64')).buffer);
  });
}
