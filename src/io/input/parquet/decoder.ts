/* The JavaScript side of the WebAssembly decoder in assembly/. One instance serves a thread. */
import base64 from '#built/parquet';
import { withWasmMemory } from '../../../core/wasm-memory.js';

/** A truth comes back as 1 or 0. */
interface DecoderExports {
  readonly memory: WebAssembly.Memory;
  workspace(): number;
  readFooter(start: number, end: number): number;
  schemaStart(): number;
  schemaEnd(): number;
  hasMetadata(): number;
  chunkStart(place: number): number;
  chunkLength(place: number): number;
  findOnlyText(place: number): number;
  readChunk(place: number, type: number, isOptional: boolean, ...addresses: number[]): number;
  checkDays(values: number, count: number, perDay: number): number;
  checkNumbers(values: number, count: number, isPrice: boolean, isClose: boolean): number;
  findField(struct: number, id: number): number;
  typeFound(): number;
  skipStruct(struct: number): number;
  integerAt(value: number): number;
  lengthAt(value: number, isText: boolean): number;
  itemsAt(value: number, isText: boolean): number;
}

const PAGE = 1 << 16;

class Decoder {
  readonly wasm = new WebAssembly.Instance(new WebAssembly.Module(Buffer.from(base64, 'base64')))
    .exports as DecoderExports;
  readonly start = this.wasm.workspace();
  bytes = Buffer.alloc(0);

  /** Makes the memory reach `end`. What it holds stays, but `bytes` may be a new view of it. */
  reserve(end: number): void {
    if (end <= this.bytes.length) return;
    const { memory } = this.wasm;
    memory.grow(Math.max(0, Math.ceil((end - memory.buffer.byteLength) / PAGE)) + 4);
    this.bytes = Buffer.from(memory.buffer);
  }

  /** The text at an address in the footer. It is empty if the address is 0. */
  textAt(value: number): string {
    const start = this.wasm.itemsAt(value, true);
    return start === 0 ? '' : this.bytes.toString('utf8', start, start + this.wasm.lengthAt(value, true));
  }
}

let instance: Decoder | undefined;

export const decoder = (): Decoder => (instance ??= withWasmMemory(() => new Decoder()));
