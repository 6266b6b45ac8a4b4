/* Checks that DuckDB reads indica's Parquet back with the types and the values of its CSV. */
import assert from 'node:assert/strict';
import { DuckDBInstance } from '@duckdb/node-api';
import { perSymbol } from './data.js';
import { here, indica, ms, printTable, runNode } from './measure.js';

const SELECT = 'close, rsi14, close > sma20 as above, volume_trend as trend, date[1] as before';
const TYPES = {
  symbol: 'VARCHAR',
  date: 'DATE',
  close: 'DOUBLE',
  rsi14: 'DOUBLE',
  above: 'BOOLEAN',
  trend: 'VARCHAR',
  before: 'DATE',
};
const connection = await (await DuckDBInstance.create()).connect();
const ask = async (sql) => (await connection.runAndReadAll(sql)).getRows();

async function readBack(command) {
  const [csv, parquet] = ['csv', 'parquet'].map((format) => here(`data/${command}.${format}`));
  const [csvTime, parquetTime] = [csv, parquet].map(
    (file) => runNode(indica(command, perSymbol(250), '--select', SELECT, '-o', file)).ms,
  );
  const types = await ask(`select column_name, column_type from (describe from '${parquet}')`);
  assert.deepEqual(Object.fromEntries(types), TYPES);
  const [written, expected] = [
    `from '${parquet}'`,
    `from read_csv('${csv}', header = true, columns = ${JSON.stringify(TYPES).replaceAll('"', "'")})`,
  ];
  const [[differing]] = await ask(
    `select count(*) from ((${written} except all ${expected}) union all (${expected} except all ${written}))`,
  );
  assert.equal(differing, 0n);
  const [[rows, nulls]] = await ask(`select count(*), count(*) - count(above) ${written}`);
  return [
    `\`${command}\``,
    rows.toLocaleString('en'),
    nulls.toLocaleString('en'),
    differing,
    ms(parquetTime),
    ms(csvTime),
  ];
}

printTable(
  'Parquet, read back by DuckDB',
  ['Command', 'Rows', 'With a null condition', 'That differ', 'As Parquet', 'As CSV'],
  [await readBack('screen'), await readBack('compute')],
);
