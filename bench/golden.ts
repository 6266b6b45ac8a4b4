// Rewrites test/golden/*.json with TA-Lib's values on the project's seeded bars: `npx tsx bench/golden.ts`.
import { writeFileSync } from 'node:fs';
import { digestOf, hitsOf, PRICE_BARS, SCENE, sceneColumns } from '../test/golden/bars.js';
import { CASES, patternCase, PENETRATIONS, type Case } from '../test/golden/cases.js';
import { talib, talibValues } from './talib.js';

const BATCH = 20_000;
/** A pattern is searched for until it has fired this often, and for long enough to show each of its values. */
const WANTED = 3;
const LEAST_BATCHES = 3;

/** One entry to a line, so that a change shows in a diff. */
function write(name: string, entries: [string, unknown][]): void {
  const rounded = (_, value) => (typeof value === 'number' ? Number(value.toPrecision(13)) : value);
  const lines = entries.map(([key, value]) => `${JSON.stringify(key)}: ${JSON.stringify(value, rounded)}`);
  writeFileSync(new URL(`../test/golden/${name}.json`, import.meta.url), `{\n${lines.join(',\n')}\n}\n`);
}

/** Seeds of scenes in which every pattern fires, with each of its values. */
function findScenes(patterns: Case[]): number[] {
  const seeds = new Set<number>();
  const found = new Map(patterns.map((pattern) => [pattern, new Map<number, number>()]));
  for (let batch = 0; found.size > 0; batch++) {
    const columns = sceneColumns(Array.from({ length: BATCH }, (_, i) => batch * BATCH + i));
    for (const [pattern, counts] of found) {
      talibValues(pattern, columns).forEach((value, bar) => {
        // The last bars of a scene depend on nothing before it.
        if (!value || bar % SCENE < SCENE - 3 || counts.get(value) >= WANTED) return;
        counts.set(value, (counts.get(value) ?? 0) + 1);
        seeds.add(batch * BATCH + Math.floor(bar / SCENE));
      });
      if (batch >= LEAST_BATCHES - 1 && [...counts.values()].some((count) => count >= WANTED)) found.delete(pattern);
    }
    console.error(`${(batch + 1) * BATCH} scenes, ${found.size} patterns to go`);
  }
  return [...seeds];
}

const prices = Object.fromEntries(
  [...PRICE_BARS.columns].map(([name, column]) => [name, [...(column as Float64Array)]]),
);
write(
  'indicators',
  CASES.map((one) => [one.expression, digestOf(talibValues(one, prices))]),
);

const names = talib.functions.map(({ name }) => name.toLowerCase()).filter((name) => name.startsWith('cdl'));
const patterns = names.map(patternCase);
const seeds = findScenes(patterns);
const scenes = sceneColumns(seeds);
write('patterns', [
  ['seeds', seeds],
  ...[...patterns, ...PENETRATIONS].map((one): [string, unknown] => [one.expression, hitsOf(talibValues(one, scenes))]),
]);
