import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';

const ENTRIES = {
  cli: 'src/cli/main.ts',
  worker: 'src/jobs/worker.ts',
  answerer: 'src/jobs/serve/answerer.ts',
  index: 'src/index.ts',
};

/** Packed into one file each, under dist/vendor: they are ES modules only, or slow to load file by file. */
const PACKED = ['commander', 'cli-table3', 'ora', 'hyparquet', 'hyparquet-compressors', 'hysnappy'];

const COMMON = { bundle: true, platform: 'node', target: 'node20', format: 'cjs', logLevel: 'warning' };

/** Leaves packages out of the bundle, so that each is loaded only by the runs that use it. */
const packages = (packed) => ({
  name: 'packages',
  setup(bundler) {
    bundler.onResolve({ filter: /^[^.#]/ }, ({ path, kind }) => {
      if (kind === 'entry-point') return undefined;
      if (!PACKED.some((name) => path === name || path.startsWith(`${name}/`))) return { path, external: true };
      const file = path.replaceAll('/', '-');
      packed[file] = path;
      return { path: `./vendor/${file}.cjs`, external: true };
    });
  },
});

export function licencesOf(metafile) {
  const folders = new Set(Object.keys(metafile.inputs).map((path) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)[0]));
  return [...folders].sort().map((folder) => {
    const { name, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `## ${name}\n\n${file ? readFileSync(join(folder, file), 'utf8') : license}`;
  });
}

export async function bundle() {
  const packed = {};
  const output = { outdir: 'dist', outExtension: { '.js': '.cjs' } };
  await build({
    ...COMMON,
    ...output,
    entryPoints: ENTRIES,
    plugins: [packages(packed)],
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': '__filename' },
  });
  const { metafile } = await build({
    ...COMMON,
    ...output,
    outdir: 'dist/vendor',
    entryPoints: packed,
    metafile: true,
  });
  writeFileSync('dist/vendor/LICENSES.md', licencesOf(metafile).join('\n'));

  // `import` and `require` share one copy of the library, and so one registry of indicators.
  const names = Object.keys(createRequire(import.meta.url)(resolve('dist/index.cjs')));
  writeFileSync('dist/index.js', `import indica from './index.cjs';\nexport const { ${names.join(', ')} } = indica;\n`);
}
