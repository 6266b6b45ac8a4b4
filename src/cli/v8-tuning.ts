/*
 * All of indica's changes to V8's settings. The library makes none.
 *
 * Node 20 optimises a function after a few hundred calls. A screen ends before most of that work pays off, and the
 * compiler takes a core from it: a sixth of the time for 2,000 files. So the optimiser is told to wait longer.
 * Node 20 also starts to collect old objects in the background as soon as there are 8 MB of them, which is about what
 * indica itself takes. It is told to wait until they are well over its limit, which saves another tenth. The flags ask
 * for a task to start that work, and forbid the task: `--no-incremental-marking` would collect right at the limit.
 * Later versions of Node have other flags, and are left alone.
 */
import type { Tuning } from '../jobs/pool/pool.js';

const DEFAULT_FLAGS = '--interrupt-budget=67584 --incremental-marking-soft-trigger=0 --incremental-marking-task';
const SHORT_RUN_FLAGS = '--interrupt-budget=600000 --incremental-marking-soft-trigger=1 --no-incremental-marking-task';

let resetsAtExit = false;

const isTunable = process.versions.v8.startsWith('11.3.');

/**
 * Call this once any thread may change the flags. start.ts saves the code cache at exit, and one that was saved under a
 * changed flag would be rejected by the next run.
 */
export async function resetAtExit(): Promise<void> {
  if (!isTunable || resetsAtExit) return;
  resetsAtExit = true;
  const { setFlagsFromString } = await import('node:v8');
  process.prependOnceListener('exit', () => setFlagsFromString(DEFAULT_FLAGS));
}

async function setFlags(flags: string): Promise<void> {
  if (!isTunable) return;
  await resetAtExit();
  (await import('node:v8')).setFlagsFromString(flags);
}

export const tuneForShortRun = (): Promise<void> => setFlags(SHORT_RUN_FLAGS);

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
  beforeShortRun: tuneForShortRun,
  // V8 rejects every code cache while a flag is changed, and the workers start from one. They set them again themselves.
  beforeWorkersStart: () => setFlags(DEFAULT_FLAGS),
};
