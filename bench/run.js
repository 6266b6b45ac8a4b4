// The benchmark: `npm run bench [-- SECTION...]`. It installs its peers, makes its data, and prints Markdown tables.
import { execFileSync, execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { fileURLToPath } from 'node:url';

const SECTIONS = [
  'screens',
  'layouts',
  'reading',
  'writing',
  'backtests',
  'indicators',
  'parallel',
  'growth',
  'parquet',
  'page',
];

const asked = process.argv.length > 2 ? process.argv.slice(2) : SECTIONS;
const unknown = asked.find((name) => !SECTIONS.includes(name));
if (unknown) {
  console.error(`There is no section "${unknown}". There are ${SECTIONS.join(', ')}.`);
  process.exit(2);
}
if (!existsSync(new URL('node_modules/.package-lock.json', import.meta.url))) {
  // Polars names builds for some platforms that the lockfile lacks, which `npm ci` refuses.
  execSync('npm install --no-save --no-audit --no-fund', {
    cwd: new URL('.', import.meta.url),
    stdio: ['ignore', 2, 2],
  });
}
console.log(`${cpus()[0].model}, ${availableParallelism()} cores, ${process.platform}, Node ${process.version}`);
// Each section has a process of its own, because V8 compiles a function for all the kinds of array that it has seen.
for (const section of asked) {
  execFileSync(process.execPath, [fileURLToPath(new URL(`${section}.js`, import.meta.url))], { stdio: 'inherit' });
}
