/* Tells the files that `convert` wrote from a user's own files that start the same way. */
import { closeSync, fstatSync, openSync, readFileSync, readSync } from 'node:fs';
import { basename } from 'node:path';
import { hashBytes } from '../../../io/output/hash.js';
import type { Heading } from '../../../io/output/rows.js';
import { checksumSeed, hasChecksum } from './checksums.js';
import { symbolOfFile } from './names.js';

const END_BYTES = 4096;
/** A stored CSV file has its column names in snake case, its dates in one form, and no carriage returns. */
const STORED_START = /^symbol,date,[^\nA-Z \r]*(\n[^\n]*?,\d{4}-\d\d-\d\d[,T][^\r]*)?$/;
const PARQUET_WRITER = 'parquet.js';

function readEnds(path: string): [start: string, end: string] {
  const file = openSync(path, 'r');
  try {
    const buffer = Buffer.alloc(END_BYTES);
    const read = (from: number) => buffer.toString('latin1', 0, readSync(file, buffer, 0, END_BYTES, from));
    const start = read(0);
    return [start, start.startsWith('PAR1') ? read(Math.max(0, fstatSync(file).size - END_BYTES)) : ''];
  } finally {
    closeSync(file);
  }
}

/** Whether the file starts and ends as a stored one does. */
export function looksStored(path: string): boolean {
  const [start, end] = readEnds(path);
  if (start.startsWith('PAR1')) return end.includes(PARQUET_WRITER);
  return STORED_START.test(start);
}

/** Whether a CSV file is exactly as `convert` left it. `checksums` are in ascending order. */
export function isKnownAsStored(path: string, checksums: Float64Array): boolean {
  const bytes = readFileSync(path);
  const [names, ...rows] = bytes
    .toString()
    .split('\n')
    .map((line) => line.split(','));
  const conditions = names.filter((_, place) =>
    rows.some((cells) => cells[place] === 'true' || cells[place] === 'false'),
  );
  const headings = conditions.map((name): Heading => ({ name, type: 'condition' }));
  return hasChecksum(checksums, hashBytes([bytes], checksumSeed(symbolOfFile(basename(path)), headings)));
}
