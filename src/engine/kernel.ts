// The one interface to compiled code. A kernel is a folder of `assembly/`, built both to WASM and to JavaScript.
import { instantiateSync } from '@assemblyscript/loader';
import type * as arrays from '../../assembly/runtime/arrays.js';
import { InputError } from '../base/errors.js';

export type Engine = 'wasm' | 'js';
export type EngineChoice = Engine | 'auto';

type KernelExports = Pick<typeof arrays, 'newFloats' | 'newInts'>;

/** Both builds of a kernel. Each is loaded only when first used. */
export interface KernelSource<Exports extends KernelExports> {
  wasm(): Promise<{ base64: string }>;
  js(): Promise<Exports>;
}

/** An array in a kernel's memory. */
export interface KernelArray<View extends Float64Array | Int32Array> {
  /** What to pass to the kernel's functions. In WASM it is a pointer: never index it. */
  readonly handle: View;
  /** The contents. Growing the memory detaches a view, so read this again after anything allocates. */
  readonly view: View;
}

/** One instance with a memory of its own, which is collected with it. Objects that it returns are opaque handles. */
export interface Kernel<Exports> {
  readonly engine: Engine;
  readonly exports: Exports;
  /** Allocates a zeroed array of that length, or a copy of those values. */
  floats(init: number | ArrayLike<number>): KernelArray<Float64Array>;
  ints(init: number | ArrayLike<number>): KernelArray<Int32Array>;
  /** Wraps an array that the kernel allocated and returned. */
  floatsAt(handle: Float64Array, length: number): KernelArray<Float64Array>;
  intsAt(handle: Int32Array, length: number): KernelArray<Int32Array>;
}

/** The most that one kernel instance may hold: WASM's 4 GiB of addresses, less some room. */
export const KERNEL_MEMORY_LIMIT = 3.75 * 2 ** 30;

// A module with one function, which returns a vector.
const SIMD_PROBE = 'AGFzbQEAAAABBQFgAAF7AwIBAAoKAQgAQQD9D/1iCw==';

function decode(base64: string): Uint8Array<ArrayBuffer> {
  if (globalThis.Buffer) return Buffer.from(base64, 'base64');
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** Settles `auto`. Only compiling tells whether WASM is present, has SIMD and is allowed by the page's policy. */
export async function chooseEngine(choice: EngineChoice = 'auto'): Promise<Engine> {
  if (choice === 'js') return 'js';
  try {
    new WebAssembly.Module(decode(SIMD_PROBE));
    return 'wasm';
  } catch (cause) {
    if (choice === 'auto') return 'js';
    throw new InputError('engine', 'WebAssembly with SIMD is not available here; use "auto" or "js"', { cause });
  }
}

const compiled = new WeakMap<object, Promise<WebAssembly.Module>>();

export async function openKernel<Exports extends KernelExports>(
  source: KernelSource<Exports>,
  engine: Engine,
): Promise<Kernel<Exports>> {
  if (engine === 'js') return wrap(await source.js());
  const module = compiled.get(source) ?? source.wasm().then(({ base64 }) => WebAssembly.compile(decode(base64)));
  compiled.set(source, module);
  // The loader's async form touches `Response`, which makes Node load its whole HTTP client.
  const { instance } = instantiateSync(await module, {});
  return wrap(instance.exports as unknown as Exports, instance.exports.memory as WebAssembly.Memory);
}

type ViewType<View> = new (buffer: ArrayBuffer, byteOffset: number, length: number) => View;

function wrap<Exports extends KernelExports>(exports: Exports, memory?: WebAssembly.Memory): Kernel<Exports> {
  function at<View extends Float64Array | Int32Array>(type: ViewType<View>, handle: View, length: number) {
    if (!memory) return { handle, view: handle.subarray(0, length) as View };
    const look = (): View => new type(memory.buffer, (handle as unknown as number) >>> 0, length);
    let view = look();
    return {
      handle,
      get view(): View {
        // Growing the memory empties a view.
        if (view.length === 0) view = look();
        return view;
      },
    };
  }

  function allocate<View extends Float64Array | Int32Array>(
    type: ViewType<View>,
    create: (length: number) => View,
    init: number | ArrayLike<number>,
  ): KernelArray<View> {
    const length = typeof init === 'number' ? init : init.length;
    const array = at(type, create(length), length);
    if (typeof init !== 'number') array.view.set(init);
    return array;
  }

  return {
    engine: memory ? 'wasm' : 'js',
    exports,
    floats: (init) => allocate<Float64Array>(Float64Array, exports.newFloats, init),
    ints: (init) => allocate<Int32Array>(Int32Array, exports.newInts, init),
    floatsAt: (handle, length) => at<Float64Array>(Float64Array, handle, length),
    intsAt: (handle, length) => at<Int32Array>(Int32Array, handle, length),
  };
}
