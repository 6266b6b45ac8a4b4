// The code that runs in a browser. It stays out of the command's own bundle, and is read from dist/ when it is needed.
import { build } from 'esbuild';
import { writeLicences } from './licences.js';

async function bundle(outdir, entryPoints) {
  const built = await build({
    entryPoints,
    outdir,
    bundle: true,
    minify: true,
    loader: { '.html': 'copy' },
    target: ['chrome105', 'firefox121', 'safari16'],
    metafile: true,
    logLevel: 'warning',
  });
  writeLicences(`${outdir}/LICENSES.md`, built);
}

/** What an HTML report embeds. */
export const bundleReport = () =>
  bundle(
    'dist/report',
    ['screen.ts', 'table.ts', 'style.css'].map((file) => `src/io/output/report/browser/${file}`),
  );

/** The page of `indica serve`. */
export const bundlePage = () =>
  bundle('dist/page', [
    { in: 'src/page/index.html', out: 'index' },
    { in: 'src/page/main.ts', out: 'page' },
    { in: 'src/page/styles/page.css', out: 'page' },
  ]);
