// The command and the library as Node runs them. They are CommonJS, which Node starts sooner than ES modules.
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { build } from 'esbuild';
import { writeLicences } from './licences.js';
import { packages, writeImportsFile } from './packages.js';

const COMMON = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  format: 'cjs',
  outdir: 'dist',
  outExtension: { '.js': '.cjs' },
  logLevel: 'warning',
  plugins: [packages],
  supported: { 'dynamic-import': false },
  define: { 'import.meta.url': '__filename' },
  legalComments: 'none',
};

/**
 * One character beyond ASCII doubles the memory of the whole source, which slows the start. esbuild escapes them, except
 * in regular expressions and in `String.raw`. This escapes those too, so use `String.raw` only for patterns.
 */
const asciiOnly = {
  name: 'ascii-only',
  setup(bundler) {
    const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
    bundler.onLoad({ filter: /\.ts$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replace(/[\u0080-\uffff]/g, escape),
      loader: 'ts',
    }));
  },
};

const SOURCE_MAP = { sourcemap: true, sourcesContent: false };

export async function bundleForNode() {
  // All that the command and its threads run. Short names make it start sooner, so INDICA_TRACE has a copy of its own.
  const ROLES = {
    ...COMMON,
    plugins: [packages, asciiOnly],
    minifySyntax: true,
    minifyWhitespace: true,
    lineLimit: 200,
  };
  const [roles] = await Promise.all([
    build({ ...ROLES, entryPoints: { roles: 'src/cli/roles.ts' }, minifyIdentifiers: true, metafile: true }),
    build({ ...ROLES, ...SOURCE_MAP, entryPoints: { 'traced-roles': 'src/cli/roles.ts' } }),
  ]);
  writeLicences('dist/LICENSES.md', roles);
  await build({
    ...COMMON,
    entryPoints: ['src/cli/start.ts', 'src/cli/thread.ts'],
    minifyWhitespace: true,
    lineLimit: 200,
  });
  await build({ ...COMMON, ...SOURCE_MAP, entryPoints: ['src/index.ts'] });
  writeImportsFile();

  // `import` and `require` share one copy of the library, and so one registry of indicators.
  const names = Object.keys(createRequire(import.meta.url)(resolve('dist/index.cjs')));
  writeFileSync('dist/index.js', `import indica from './index.cjs';\nexport const { ${names.join(', ')} } = indica;\n`);
}
