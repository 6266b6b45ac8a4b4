/*
 * Starts the command or one of its threads. Compiling indica takes longer than many a screen, so the build keeps
 * V8's compiled code beside the bundle. Another version of Node rejects that cache, and compiles as usual.
 */
import { existsSync, readFileSync, writeSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Script } from 'node:vm';
import version from '#built/version';
import type * as Roles from './roles.js';

type Bundle = (module: { exports?: typeof Roles }, load: NodeJS.Require, filename: string) => void;

const BUNDLE = join(dirname(__filename), 'roles.cjs');
const CACHE = join(dirname(__filename), 'roles.cache');

export const compile = (): Script =>
  new Script(readFileSync(BUNDLE, 'utf8'), {
    filename: BUNDLE,
    cachedData: existsSync(CACHE) ? readFileSync(CACHE) : undefined,
  });

export function rolesOf(script = compile()): typeof Roles {
  const module = {} as { exports: typeof Roles };
  (script.runInThisContext() as Bundle)(module, require, BUNDLE);
  return module.exports;
}

export function main(args: readonly string[], script?: Script): void {
  if (args.length === 1 && ['--version', '-V'].includes(args[0])) writeSync(1, `${version}\n`);
  else void rolesOf(script).command(args, version);
}
