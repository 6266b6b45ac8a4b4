/*
 * Keeps what was read from long lists, such as a market's actions, renames and facts. They are read before any price is,
 * while the other threads wait, and loading them from here takes a fifth of the time.
 */
import { closeSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { hashText } from '../../../core/hash.js';
import type { Remember } from '../../context/remember.js';
import { stampOf } from '../file-stamps.js';
import { statOf } from '../sources.js';
import { openCacheFile, readAt, writeCacheFile } from './cache-file.js';
import type { CacheOptions } from './report-cache.js';

interface Index {
  /** All that the value depends on. */
  readonly origin: string;
  readonly length: number;
}

/** Shorter lists are read as quickly as a cache is. */
const LEAST_BYTES = 16_384;
const MOST_FILES = 32;

function readValue(path: string, origin: string): Buffer | undefined {
  const opened = openCacheFile<Index>(path);
  if (!opened) return undefined;
  try {
    if (opened.index.origin !== origin) return undefined;
    const bytes = Buffer.allocUnsafe(opened.index.length);
    readAt(opened.descriptor, bytes, 0);
    return bytes;
  } finally {
    closeSync(opened.descriptor);
  }
}

/** The values must be plain data. `findCache` is called only for a list that is worth keeping. */
export function rememberOnDisk(findCache: () => CacheOptions | undefined): Remember {
  return async <Value>(key: unknown, files: Parameters<Remember>[1], make: () => Promise<Value>) => {
    const cache = files.reduce((bytes, { path }) => bytes + (statOf(path)?.size ?? 0), 0) >= LEAST_BYTES && findCache();
    if (!cache) return make();
    // Another copy of indica may read a list in another way, so its own file counts too.
    const stamps = [...files, { path: cache.program }].map(stampOf);
    if (stamps.includes(undefined)) return make();

    const name = JSON.stringify([key, files, files.map(({ path }) => resolve(path))]);
    const origin = JSON.stringify([name, stamps, process.version]);
    const path = join(cache.folder, 'lists', hashText(name).toString(16));
    const { deserialize, serialize } = await import('node:v8');
    const kept = readValue(path, origin);
    if (kept) return deserialize(kept) as Value;

    const value = await make();
    writeCacheFile(path, MOST_FILES, (append): Index => {
      const bytes = serialize(value);
      append(bytes);
      return { origin, length: bytes.length };
    });
    return value;
  };
}
