/*
 * Starts the command or one of its threads. Compiling indica takes about a fifth of a typical screen's time, so the
 * compiled code is kept in the user's cache folder: the bundle's by CodeCache, and the packages' by Node if it can.
 */
import { writeSync } from 'node:fs';
import Module from 'node:module';
import { dirname, join } from 'node:path';
import type { Script } from 'node:vm';
import version from '#built/version';
import { findCacheFolder } from './cache-folder.js';
import { CodeCache } from './code-cache.js';
import { startEarlyWorker } from './early-worker.js';
import { needsRestart, restart } from './restart.js';
import type * as Roles from './roles.js';

type Bundle = (module: { exports?: typeof Roles }, load: NodeJS.Require, filename: string) => void;

const BUNDLE = join(dirname(__filename), process.env.INDICA_TRACE ? 'traced-roles.cjs' : 'roles.cjs');
/** 3 is a screen without a match, under `--fail-empty`. */
const SUCCESS_CODES = [0, 3];

/** Turns on Node's own cache if it has one, and returns the bundle's. A thread never makes the folder. */
function openCache({ create }: { create: boolean }): CodeCache | undefined {
  if (process.env.INDICA_TRACE) {
    // Node reads a source map only when it loads the file itself.
    process.setSourceMapsEnabled(true);
    return undefined;
  }
  const folder = process.env.NODE_DISABLE_COMPILE_CACHE ? undefined : findCacheFolder({ create });
  if (folder === undefined) return undefined;
  const { enableCompileCache } = Module as { enableCompileCache?: (folder: string) => unknown };
  enableCompileCache?.(folder);
  return new CodeCache(folder, BUNDLE);
}

const requireBundle = (): typeof Roles => module.require(BUNDLE) as typeof Roles;

function runBundle(script: Script): typeof Roles {
  const loaded = {} as { exports: typeof Roles };
  (script.runInThisContext() as Bundle)(loaded, require, BUNDLE);
  return loaded.exports;
}

function loadForCommand(command: string): typeof Roles {
  const cache = openCache({ create: true });
  if (!cache) return requireBundle();
  const { script, needsSaving } = cache.compile(command);
  process.once('exit', (code) => {
    // A run that failed may have compiled too little to be worth keeping.
    if (needsSaving && SUCCESS_CODES.includes(code)) cache.save(command, script);
  });
  return runBundle(script);
}

/** A thread saves nothing. It uses a command's cache, and that of `screen` has most of what it needs. */
export function loadForThread(): typeof Roles {
  const cache = openCache({ create: false });
  const commands = cache?.listCommands() ?? [];
  if (!cache || commands.length === 0) return requireBundle();
  return runBundle(cache.compile(commands.includes('screen') ? 'screen' : commands[0]).script);
}

/** The name to cache a run under. Help has its own, since it runs little of the command that it describes. */
function findCommandName(args: readonly string[]): string {
  const isHelp = args.includes('--help') || args.includes('-h');
  return !isHelp && /^[a-z]+$/.test(args[0] ?? '') ? args[0] : 'help';
}

export function main(args: readonly string[]): void {
  if (args.length === 1 && ['--version', '-V'].includes(args[0])) writeSync(1, `${version}\n`);
  else if (needsRestart()) void restart();
  else {
    const worker = startEarlyWorker(args);
    void loadForCommand(findCommandName(args)).command(args, version, worker);
  }
}
