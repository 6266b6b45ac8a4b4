// Rewrites the files that are generated from the indicators' declarations and the table of headers.
import { writeFileSync } from 'node:fs';
import { GENERATED } from './reference/files.js';

for (const [path, generate] of Object.entries(GENERATED))
  writeFileSync(new URL(`../${path}`, import.meta.url), generate());
