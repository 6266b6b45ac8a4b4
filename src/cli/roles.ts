/* What a thread can be. Each role loads only its own part of the bundle. */

export const command = async (args: readonly string[], version: string): Promise<void> =>
  (await import('./program.js')).main(args, version);

export const worker = (): Promise<unknown> => import('../jobs/worker.js');

export const answerer = (): Promise<unknown> => import('../jobs/serve/answerer.js');
