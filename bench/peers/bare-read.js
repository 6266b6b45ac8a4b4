// The least that a screen of whole files can take: `bare-read.js FOLDER` reads them on every core, and only counts lines.
import { closeSync, openSync, readdirSync, readSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { isMainThread, Worker, workerData } from 'node:worker_threads';

const shared = isMainThread
  ? { folder: process.argv[2], names: readdirSync(process.argv[2]), counts: new Int32Array(new SharedArrayBuffer(8)) }
  : workerData;
const [NEXT_FILE, LINES] = [0, 1];
const { folder, names, counts } = shared;
if (isMainThread) {
  for (let thread = 1; thread < availableParallelism(); thread++)
    new Worker(new URL(import.meta.url), { workerData: shared });
  process.on('exit', () => console.log(counts[LINES]));
}

const buffer = Buffer.alloc(4 << 20);
for (let file; (file = Atomics.add(counts, NEXT_FILE, 1)) < names.length;) {
  const descriptor = openSync(join(folder, names[file]));
  const text = buffer.latin1Slice(0, readSync(descriptor, buffer));
  closeSync(descriptor);
  let lines = 0;
  for (let at = 0; (at = text.indexOf('\n', at) + 1) > 0;) lines++;
  Atomics.add(counts, LINES, lines);
}
