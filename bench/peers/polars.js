// The benchmark's filter in Polars: `polars.js FOLDER`. It reads only the closes, and only the last 400 are averaged.
import { readdirSync } from 'node:fs';
import { join, parse } from 'node:path';
import pl from 'nodejs-polars';

const folder = process.argv[2];
const files = readdirSync(folder).sort();
const close = pl.col('Close').tail(400);
const move = close.diff(1, 'drop');
const wilder = (series) => series.ewmMean(1 / 14, false).last();
const matches = wilder(move.clip(0, Infinity))
  .lt(wilder(move.abs()).mul(0.4))
  .and(close.last().gt(close.tail(200).mean()));

const frames = files.map((file) => pl.scanCSV(join(folder, file)).select(matches.alias('matches')));
const answers = await Promise.all(frames.map((frame) => frame.collect()));
console.log(files.flatMap((file, i) => (answers[i].rows()[0][0] ? parse(file).name : [])).join('\n'));
