// Builds dist/. With --types it also writes the library's declarations, which only the package needs.
import { readFileSync, rmSync } from 'node:fs';
import { bundlePage, bundleReport } from './build/browser.js';
import { bundleForNode } from './build/bundle.js';
import { embed } from './build/embed.js';
import { bundleForBundlers } from './build/modules.js';
import { writeTypes } from './build/types.js';
import { compileWasm } from './build/wasm.js';

rmSync('dist', { recursive: true, force: true });
await compileWasm('kernels', 'src/core/engine/assembly');
await compileWasm('scanner', 'src/io/input/csv/assembly');
await compileWasm('parquet', 'src/io/input/parquet/assembly');
await compileWasm('writers', 'src/io/output/assembly');
embed('scans', readFileSync('src/io/config/scans.toml', 'utf8'));
embed('version', JSON.parse(readFileSync('package.json', 'utf8')).version);
await bundleForNode();
await bundleForBundlers();
await bundlePage();
// Last, since scripts/setup.js takes its licences file for the mark of a finished build.
await bundleReport();
if (process.argv.includes('--types')) writeTypes('dist/types');
