/*
 * All of indica's changes to V8's settings. The library makes none.
 *
 * Node 20 optimises a function after a few hundred calls. A screen ends before most of that work pays off, and the
 * compiler takes a core from it: a sixth of the time for 2,000 files. So the optimiser is told to wait longer.
 * Later versions of Node have other flags, and are left alone.
 */
import type { Tuning } from '../jobs/pool/pool.js';

const DEFAULT_BUDGET = 67_584;
const LONG_BUDGET = 600_000;

let resetsAtExit = false;

const isTunable = process.versions.v8.startsWith('11.3.');

/**
 * Call this once any thread may change the flag. start.ts saves the code cache at exit, and one that was saved under a
 * changed flag would be rejected by the next run.
 */
export async function resetAtExit(): Promise<void> {
  if (!isTunable || resetsAtExit) return;
  resetsAtExit = true;
  const { setFlagsFromString } = await import('node:v8');
  process.prependOnceListener('exit', () => setFlagsFromString(`--interrupt-budget=${DEFAULT_BUDGET}`));
}

async function setInterruptBudget(budget: number): Promise<void> {
  if (!isTunable) return;
  await resetAtExit();
  (await import('node:v8')).setFlagsFromString(`--interrupt-budget=${budget}`);
}

export const optimiseLater = (): Promise<void> => setInterruptBudget(LONG_BUDGET);

/** V8 does not count shared memory, so it would not free that by itself for a long time. */
export async function collectGarbage(): Promise<void> {
  const [{ setFlagsFromString }, { runInNewContext }] = await Promise.all([import('node:v8'), import('node:vm')]);
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc') as () => void;
  setFlagsFromString('--no-expose-gc');
  collect();
}

/** About how many milliseconds a quick machine takes from the start of the process to here. */
const QUICK_START = 25;
const MOST_SLOWNESS = 3;

export const V8_TUNING: Tuning = {
  slowness: Math.min(MOST_SLOWNESS, Math.max(1, (1000 * process.uptime()) / QUICK_START)),
  beforeShortRun: optimiseLater,
  // V8 rejects every code cache while a flag is changed, and the workers start from one. They set it again themselves.
  beforeWorkersStart: () => setInterruptBudget(DEFAULT_BUDGET),
};
