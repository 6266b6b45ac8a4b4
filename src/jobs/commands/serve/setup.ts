import { defaultConfigFiles } from '../../../io/config/load.js';
import type { RunOptions } from '../../context/options.js';
import { asList } from '../../context/settings.js';

/** What the server was started with. Its options are the defaults of every request. */
export interface ServerSetup {
  readonly paths: readonly string[];
  readonly options: RunOptions;
}

/** A request's options over the server's. Its `let` and `exclude` add to the server's. */
export function withDefaults({ options }: ServerSetup, asked: RunOptions): RunOptions {
  const both = (key: 'let' | 'exclude') => [...asList(options[key]), ...asList(asked[key])];
  // An indica.toml may have been made or removed since the server started.
  const config = options.config ?? defaultConfigFiles();
  return { ...options, ...asked, config, let: both('let'), exclude: both('exclude') };
}
