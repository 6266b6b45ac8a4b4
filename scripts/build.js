// Builds dist/. With --types it also writes the library's declarations, which only the package needs.
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { bundle } from './build/bundle.js';
import { bundleReport } from './build/report.js';
import { embed } from './build/embed.js';
import { compileWasm } from './build/wasm.js';

rmSync('dist', { recursive: true, force: true });
await compileWasm('kernels', 'src/core/engine/assembly');
await compileWasm('scanner', 'src/io/input/csv/assembly');
embed('scans', readFileSync('src/io/config/scans.toml', 'utf8'));
embed('version', JSON.parse(readFileSync('package.json', 'utf8')).version);
await bundle();
await bundleReport();
if (process.argv.includes('--types')) {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  const flags = ['--declaration', '--emitDeclarationOnly', '--outDir', 'dist/types'];
  execFileSync(process.execPath, [tsc, ...flags], { stdio: 'inherit' });
}
