import { functionsModule } from './functions.js';
import { referencePage } from './page.js';

/** By path from the project's root. */
export const GENERATED = { 'docs/indicators.md': referencePage, 'src/library/catalogue.ts': functionsModule };
