// The benchmark's filter in DuckDB: `duckdb.js csv|parquet|bhavcopies FOLDER`, or `duckdb.js convert FROM TO`.
// It is given its schema, keeps only each symbol's last 400 closes, and takes Wilder's average as a weighted sum.
import { readdirSync } from 'node:fs';
import { DuckDBInstance } from '@duckdb/node-api';

const [kind, folder, target] = process.argv.slice(2);
const connection = await (await DuckDBInstance.create()).connect();

const doubles = (...names) => names.map((name) => `${name}: 'DOUBLE'`).join();
const csv = (files, columns, more = '') =>
  `read_csv('${files}', header = true, auto_detect = false, columns = {${columns}}${more})`;
const PLAIN = `date: 'DATE', ${doubles('open', 'high', 'low', 'close')}, volume: 'BIGINT'`;
const NSE = `symbol: 'TEXT', series: 'TEXT', date: 'DATE', ${doubles('a', 'b', 'c', 'd', 'e', 'close', 'f', 'g', 'h', 'i', 'j', 'k')}`;

const BARS = {
  csv: `select filename as symbol, date, close from ${csv(`${folder}/*.csv`, PLAIN, ', filename = true')}`,
  parquet: `select filename as symbol, date, close from read_parquet('${folder}/*.parquet', filename = true)`,
  bhavcopies: `select symbol, date, close from ${csv(`${folder}/*.csv`, NSE, ", dateformat = '%d-%b-%Y'")} where series = ' EQ'`,
};

if (kind === 'convert') {
  for (const file of readdirSync(folder)) {
    await connection.run(
      `copy (from ${csv(`${folder}/${file}`, PLAIN)}) to '${target}/${file.replace(/csv$/, 'parquet')}'`,
    );
  }
} else {
  const faded = (move) => `list_sum([${move} * (13 / 14) ^ age for age in range(1, len(newest))])`;
  const answer = await connection.runAndReadAll(`
    select parse_filename(symbol, true) as name
    from (select symbol, list(close order by date desc)[:400] as newest from (${BARS[kind]}) group by symbol)
    where case when len(newest) >= 200 and newest[1] > list_avg(newest[:200])
      then ${faded('greatest(newest[age] - newest[age + 1], 0)')} < 0.4 * ${faded('abs(newest[age] - newest[age + 1])')} end
    order by name`);
  console.log(answer.getRows().flat().join('\n'));
}
