import { functionsModule } from './functions.js';
import { headersPage } from './headers.js';
import { referencePage } from './page.js';

/** By path from the project's root. */
export const GENERATED = {
  'docs/headers.md': headersPage,
  'docs/indicators.md': referencePage,
  'src/library/catalogue.ts': functionsModule,
};
