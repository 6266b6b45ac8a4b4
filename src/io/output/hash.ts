/* A checksum of 48 bits. Node's quickest hash, SHA-256, takes a third as long as writing a CSV file's numbers does. */
import { emptyWorkspace, workspace } from './wasm.js';

/**
 * The checksum of the parts, one after another. Lines from `borrowLines` must be given alone, and then stay valid.
 * `seed` is another checksum, or 0.
 */
export function hashBytes(parts: readonly Uint8Array[], seed: number): number {
  const { exports, bytes } = workspace();
  if (parts[0].buffer === bytes.buffer) return exports.hashBytes(parts[0].byteOffset, parts[0].length, seed);
  const space = emptyWorkspace();
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  const start = space.reserve(length);
  for (let part = 0, at = start; part < parts.length; at += parts[part++].length) space.bytes.set(parts[part], at);
  return exports.hashBytes(start, length, seed);
}
