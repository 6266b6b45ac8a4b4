/* The compiled kernels and the memory that they work in: one instance per thread, made on first use. */
import code from '#built/kernels';
import { withWasmMemory } from '../wasm-memory.js';

/** Fills `count` bars at `out`. The operands are addresses: the kernel's state if it has one, then its inputs. */
export type Kernel = (out: number, count: number, ...operands: number[]) => void;

interface KernelExports {
  readonly memory: WebAssembly.Memory;
  allocate(bytes: number): number;
  release(address: number): void;
  readonly hasInfinity: (column: number, count: number) => number;
  hasLargeMove(column: number, count: number, low: number, high: number): number;
  rankSymbols(out: number, count: number, x: number, keys: number, space: number, asPercentile: number): void;
  smoothExactFrom(out: number, count: number, from: number, settle: number, weight: number): number;
}

let instance: KernelExports | undefined;
let doubles: Float64Array = new Float64Array(0);

/** Node's `Buffer` is quicker, but a browser has none. */
function decodeBase64(text: string): Uint8Array<ArrayBuffer> {
  const { Buffer } = globalThis as { Buffer?: { from(text: string, encoding: 'base64'): Uint8Array<ArrayBuffer> } };
  return Buffer?.from(text, 'base64') ?? Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}

export function wasm(): KernelExports {
  instance ??= withWasmMemory(() => new WebAssembly.Instance(new WebAssembly.Module(decodeBase64(code))))
    .exports as KernelExports;
  return instance;
}

export const kernel = (name: string): Kernel => (wasm() as unknown as Record<string, Kernel>)[name];

/** The whole memory. It moves when it grows, so no view of it may be kept across an `allocate`. */
export const heap = (): Float64Array => doubles;

/** Reserves `count` doubles and returns the first one's index in the heap. */
export function allocate(count: number): number {
  const address = wasm().allocate(count * 8) >>> 0;
  if (doubles.length === 0) doubles = new Float64Array(wasm().memory.buffer);
  return address / 8;
}

export const release = (index: number): void => wasm().release(index * 8);
