/* The decade as real files spell it. With --full-history every byte is read, so times can be compared per byte. */
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { LAYOUTS, perSymbol } from './data.js';
import { ms, printTable, race, screen, times } from './measure.js';

const folders = Object.keys(LAYOUTS).map((layout) => perSymbol(2500, layout));
const sizes = folders.map((folder) =>
  readdirSync(folder).reduce((sum, file) => sum + statSync(join(folder, file)).size, 0),
);
const [ends, whole] = [[], ['--full-history']].map((flags) =>
  race(
    folders.map((folder) => screen(folder, ...flags)),
    { rounds: 7 },
  ),
);

printTable(
  'Real layouts',
  ['Layout', 'Size', 'Screen', 'With `--full-history`', 'Its time per byte, against plain'],
  Object.keys(LAYOUTS).map((layout, i) => [
    layout,
    `${(sizes[i] / 1e6).toFixed(0)} MB`,
    ms(ends[i]),
    ms(whole[i]),
    times(whole[i] / sizes[i] / (whole[0] / sizes[0])),
  ]),
);
