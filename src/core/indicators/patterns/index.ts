export * from './double.js';
export * from './longer.js';
export * from './plain.js';
export * from './single.js';
export * from './triple.js';
