/*
 * V8 reserves 10 GB of address space for each WebAssembly memory, and uses almost none of it. Under `ulimit -v` that
 * fails. A flag makes V8 reserve only what it may need, but can be given only when Node starts.
 */
import { readAddressLimit } from '../jobs/pool/address-limit.js';

const FLAG = '--disable-wasm-trap-handler';
/** Enough for the four memories of each of many threads. */
const AMPLE = 2 ** 42;
/** A memory reserves all that it may grow to. It is allowed this share of the limit, in pages of 64 KB, up to 4 GB. */
const countPages = (limit: number): number => Math.min(1 << 16, Math.floor(limit / 12 / 2 ** 16));
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export const needsRestart = (): boolean =>
  readAddressLimit() < AMPLE && !process.execArgv.includes(FLAG) && process.allowedNodeEnvironmentFlags.has(FLAG);

/** Runs the same command in a child process that has the flag, and ends as that does. */
export async function restart(): Promise<void> {
  const { spawn } = await import('node:child_process');
  const flags = [...process.execArgv, FLAG, `--wasm-max-mem-pages=${countPages(readAddressLimit())}`];
  const child = spawn(process.execPath, [...flags, ...process.argv.slice(1)], {
    stdio: 'inherit',
    // Otherwise glibc reserves 64 MB for each of Node's own threads.
    env: { MALLOC_ARENA_MAX: '2', ...process.env },
  });
  for (const signal of SIGNALS) process.on(signal, () => child.kill(signal));
  child.on('exit', (code, signal) => {
    process.exitCode = code ?? 1;
    if (signal) process.removeAllListeners(signal).kill(process.pid, signal);
  });
}
