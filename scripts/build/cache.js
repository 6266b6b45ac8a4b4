import { execFileSync } from 'node:child_process';

/** V8 compiles a function when it is first called, so the cache is taken after a typical screen. */
const REHEARSAL = `
  const { compile, main } = require('./dist/start.cjs');
  const script = compile();
  process.on('exit', () => require('node:fs').writeFileSync('dist/roles.cache', script.createCachedData()));
  main(['screen', 'samples/nse', '--where', 'rsi(3) < 90 && close > sma20', '--config', require('node:os').devNull], script);
`;

export function writeCodeCache() {
  // A cache is only accepted under the flags that it was made with.
  const env = { ...process.env, NODE_OPTIONS: '' };
  execFileSync(process.execPath, ['--input-type=commonjs', '--eval', REHEARSAL], { env, stdio: 'pipe' });
}
