import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { GENERATED } from '../../scripts/reference/files.js';
import { ROOT } from '../support/cli.js';

test.each(Object.entries(GENERATED))('%s is what the declarations give', (path, generate) => {
  const isCurrent = readFileSync(join(ROOT, path), 'utf8').replaceAll('\r\n', '\n') === generate();
  expect(isCurrent, 'it is stale: run "npm run reference"').toBe(true);
});
