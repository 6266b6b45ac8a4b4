/* The compiled writers and their memory: one instance for each thread, made on first use. */
import code from '#built/writers';
import { withWasmMemory } from '../../core/wasm-memory.js';

/** See the files in assembly/. */
interface WriterExports {
  readonly memory: WebAssembly.Memory;
  firstFree(): number;
  writeLines(out: number, rows: number, fields: number, fieldCount: number, ...texts: number[]): number;
  hashBytes(start: number, length: number, seed: number): number;
  compress(out: number, input: number, length: number): number;
}

const PAGE = 65_536;

/** The writers read and write whole vectors, which may reach this far past the end of their data. */
const SLACK = 64;

/** Hands out the instance's memory from its start on. Nothing in it is kept from one `clear` to the next. */
export class Workspace {
  readonly exports: WriterExports;
  /** The whole memory. It moves when it grows, so no view of it may be kept across a `reserve`. */
  bytes: Buffer<ArrayBuffer>;
  private used = 0;

  constructor() {
    const writeRareNumber = (out: number, value: number): number => out + this.bytes.write(String(value), out);
    const module = new WebAssembly.Module(Buffer.from(code, 'base64'));
    const { exports } = withWasmMemory(() => new WebAssembly.Instance(module, { numbers: { writeRareNumber } }));
    this.exports = exports as WriterExports;
    this.bytes = Buffer.from(this.exports.memory.buffer);
  }

  clear(): this {
    this.used = this.exports.firstFree();
    return this;
  }

  /** Returns an address that is a multiple of 8. */
  reserve(size: number): number {
    const address = this.used;
    this.used += 8 * Math.ceil(size / 8);
    const lacking = this.used + SLACK - this.bytes.length;
    if (lacking > 0) {
      this.exports.memory.grow(Math.ceil(lacking / PAGE));
      this.bytes = Buffer.from(this.exports.memory.buffer);
    }
    return address;
  }

  /** Copies the values in, and returns their address. */
  add(values: Float64Array | Int32Array | Uint8Array): number {
    const address = this.reserve(values.byteLength);
    this.bytes.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), address);
    return address;
  }
}

let instance: Workspace | undefined;

export const workspace = (): Workspace => (instance ??= new Workspace());

export const emptyWorkspace = (): Workspace => workspace().clear();
