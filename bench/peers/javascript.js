// The benchmark's filter as most programs would write it, with csv-parse and technicalindicators on every core.
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { basename, join } from 'node:path';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { parse } from 'csv-parse/sync';
import { RSI, SMA } from 'technicalindicators';

function matches(path) {
  const values = parse(readFileSync(path), { from_line: 2 }).map((cells) => Number(cells[4]));
  return (
    values.at(-1) > SMA.calculate({ values: values.slice(-200), period: 200 })[0] &&
    RSI.calculate({ values, period: 14 }).at(-1) < 40
  );
}

if (isMainThread) {
  const paths = readdirSync(process.argv[2]).map((file) => join(process.argv[2], file));
  const shares = Array.from({ length: availableParallelism() }, (_, share) =>
    paths.filter((_, i) => i % availableParallelism() === share),
  );
  const found = await Promise.all(
    shares.map((share) => once(new Worker(new URL(import.meta.url), { workerData: share }), 'message')),
  );
  console.log(
    found
      .flat(2)
      .map((path) => basename(path, '.csv'))
      .sort()
      .join('\n'),
  );
} else {
  parentPort.postMessage(workerData.filter(matches));
}
