import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';

/** Every run needs these, so they go into the bundles. */
const INLINED = /^(commander|fastest-levenshtein)$/;
/** These are ES modules only, or slow to load file by file. Each is packed into one file, which is loaded on use. */
const PACKED = /^(cli-table3|ora|hyparquet|hyparquet-compressors|hysnappy)(\/|$)/;

/** The bundles take a CommonJS file's whole `exports` for its default export, so a packed module's must be that. */
const DEFAULT_FIRST =
  'if (module.exports.default) module.exports = Object.assign(module.exports.default, module.exports);';

const packed = {};

const packages = {
  name: 'packages',
  setup(bundler) {
    bundler.onResolve({ filter: /^[^.#]/ }, ({ path, kind, importer }) => {
      // Commander loads this for commands that are programs of their own. indica has none, and it takes 3 ms.
      if (path === 'node:child_process' && importer.includes('commander')) return { path, namespace: 'unused' };
      if (kind === 'entry-point' || INLINED.test(path)) return undefined;
      if (!PACKED.test(path)) return { path, external: true };
      const file = path.replaceAll('/', '-');
      packed[file] = path;
      return { path: `./vendor/${file}.cjs`, external: true };
    });
    bundler.onLoad({ filter: /./, namespace: 'unused' }, () => ({ contents: '' }));
  },
};

const COMMON = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  format: 'cjs',
  logLevel: 'warning',
  plugins: [packages],
  supported: { 'dynamic-import': false },
  define: { 'import.meta.url': '__filename' },
  outExtension: { '.js': '.cjs' },
  legalComments: 'none',
  metafile: true,
};

/** The licences of the packages that went into some builds. */
export function licencesOf(...builds) {
  const folders = builds
    .flatMap(({ metafile }) => Object.keys(metafile.inputs))
    .flatMap((path) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
  return [...new Set(folders)].sort().map((folder) => {
    const { name, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `## ${name}\n\n${file ? readFileSync(join(folder, file), 'utf8') : license}`;
  });
}

export async function bundle() {
  // All that the command and its threads run is one function, which src/cli/start.ts compiles from V8's code cache.
  const roles = await build({
    ...COMMON,
    entryPoints: ['src/cli/roles.ts'],
    outdir: 'dist',
    minify: !process.env.READABLE,
    lineLimit: 200,
    banner: { js: '(function (module, require, __filename) {' },
    footer: { js: '})' },
  });

  await build({
    ...COMMON,
    entryPoints: { start: 'src/cli/start.ts', thread: 'src/cli/thread.ts', index: 'src/index.ts' },
    outdir: 'dist',
  });
  const vendor = await build({
    ...COMMON,
    plugins: [],
    footer: { js: DEFAULT_FIRST },
    entryPoints: packed,
    outdir: 'dist/vendor',
  });
  writeFileSync('dist/vendor/LICENSES.md', licencesOf(roles, vendor).join('\n'));

  // `import` and `require` share one copy of the library, and so one registry of indicators.
  const names = Object.keys(createRequire(import.meta.url)(resolve('dist/index.cjs')));
  writeFileSync('dist/index.js', `import indica from './index.cjs';\nexport const { ${names.join(', ')} } = indica;\n`);
}
