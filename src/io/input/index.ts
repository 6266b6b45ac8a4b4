/* The input layer: from paths to tables of bars. */
export { findFiles } from './find.js';
export { type Role, findHeader, roleOf } from './layout/headers.js';
export { parseDate, readRecords } from './lists.js';
export { checkOptions, describeFile, peekPrices, readTable, readTableNow } from './read.js';
export { isBlank, parseNumber } from './spelling/numbers.js';
export { zoneOf } from './spelling/zones.js';
export { fileOf } from './table.js';
