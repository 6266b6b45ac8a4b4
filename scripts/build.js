// Builds dist/. With --types it also writes the library's declarations, which only the package needs.
import { readFileSync, rmSync } from 'node:fs';
import { bundle } from './build/bundle.js';
import { writeCodeCache } from './build/cache.js';
import { embed } from './build/embed.js';
import { bundleReport } from './build/report.js';
import { writeTypes } from './build/types.js';
import { compileWasm } from './build/wasm.js';

rmSync('dist', { recursive: true, force: true });
await compileWasm('kernels', 'src/core/engine/assembly');
await compileWasm('scanner', 'src/io/input/csv/assembly');
embed('scans', readFileSync('src/io/config/scans.toml', 'utf8'));
embed('version', JSON.parse(readFileSync('package.json', 'utf8')).version);
await bundle();
await bundleReport();
writeCodeCache();
if (process.argv.includes('--types')) writeTypes('dist/types');
