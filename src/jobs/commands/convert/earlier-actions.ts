/* A download folder that is emptied between runs has only its own days' actions, while the stored prices need them all. */
import { existsSync, readFileSync } from 'node:fs';
import type { Warning } from '../../../core/warnings.js';
import { FETCHED_ACTIONS_HEADER } from '../../../io/config/market.js';

/** Undefined unless `fetch` wrote the file. */
function readFetchedRows(path: string): string[] | undefined {
  const [header, ...rows] = existsSync(path) ? readFileSync(path, 'utf8').trimEnd().split('\n') : [];
  return header === FETCHED_ACTIONS_HEADER ? rows : undefined;
}

/** The symbol and the ex-date. */
const keyOf = (row: string): string => row.split(',', 2).join();

const exDateOf = (row: string): string => row.split(',', 2).at(1) ?? '';

/** The rows of both files, if `file` starts later than its `copy` or lacks most of it. Other missing rows were withdrawn. */
export function keepEarlierActions(file: string, copy: string): { bytes: Buffer; warning: Warning } | undefined {
  const [rows, earlier] = [readFetchedRows(file), readFetchedRows(copy)];
  if (!rows || !earlier) return undefined;
  const keys = new Set(rows.map(keyOf));
  const lacking = earlier.filter((row) => !keys.has(keyOf(row)));
  const start = rows.map(exDateOf).sort().at(0) ?? '';
  const kept = lacking.length > earlier.length / 2 ? lacking : lacking.filter((row) => exDateOf(row) < start);
  if (kept.length === 0) return undefined;
  return {
    bytes: Buffer.from([FETCHED_ACTIONS_HEADER, ...kept, ...rows, ''].join('\n')),
    warning: {
      cause: 'the input no longer has some corporate actions that an earlier run copied, so the copies are kept',
      detail: file,
      advice: `Do not empty the folder that you fetch into. If you do want to drop those actions, delete ${copy}`,
      level: 'urgent',
    },
  };
}
