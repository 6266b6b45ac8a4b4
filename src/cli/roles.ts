/* What a thread can be. Each role loads only its own part of the bundle. */
import type { Worker } from 'node:worker_threads';
import type { ThreadData } from '../jobs/pool/threads.js';

export async function command(args: readonly string[], version: string, earlyWorker?: Worker): Promise<void> {
  if (earlyWorker) {
    (await import('../jobs/pool/spare-worker.js')).keepSpareWorker(earlyWorker);
    await (await import('./v8-tuning.js')).resetAtExit();
  }
  await (await import('./program.js')).main(args, version);
}

async function loadPlugins(): Promise<void> {
  const { plugins } = (await import('node:worker_threads')).workerData as ThreadData;
  for (const file of plugins) await (await import('../library/plugins.js')).loadPluginAgain(file);
}

export async function worker(): Promise<void> {
  const threads = await import('node:worker_threads');
  const { isTuned } = (threads.workerData as ThreadData<{ isTuned: boolean }>).data;
  if (isTuned) await (await import('./v8-tuning.js')).tuneForShortRun();
  await loadPlugins();
  await import('../jobs/commands/worker.js');
}

export async function requestWorker(): Promise<void> {
  await loadPlugins();
  await import('../jobs/commands/serve/request-worker.js');
}

export async function pageWorker(): Promise<void> {
  await loadPlugins();
  const { collectGarbage } = await import('./v8-tuning.js');
  (await import('../jobs/commands/serve/page/worker.js')).answerRequests(collectGarbage);
}
