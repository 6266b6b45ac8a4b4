import { execFileSync } from 'node:child_process';

/** V8 compiles a function when it is first called, so the cache is taken after a typical screen. */
const REHEARSAL = `
  const { compile, main } = require('./start.cjs');
  const script = compile();
  process.on('exit', () => require('node:fs').writeFileSync('roles.cache', script.createCachedData()));
  main(['screen', '../samples/nse/DEMO50.csv', '--where', 'rsi(3) > 0 && close > sma20 / 2'], script);
`;

export function writeCodeCache() {
  // A cache is only accepted under the flags that it was made with.
  const env = { ...process.env, NODE_OPTIONS: '', XDG_CONFIG_HOME: 'none' };
  execFileSync(process.execPath, ['--input-type=commonjs', '--eval', REHEARSAL], { cwd: 'dist', env, stdio: 'pipe' });
}
