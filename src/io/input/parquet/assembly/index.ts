/*
 * Reads the plain Parquet file, in AssemblyScript: see ../plain.ts. It refuses what it does not know and what is
 * damaged, and the general reader then takes the file.
 */
export { checkDays, checkNumbers } from './checks';
export { chunkLength, chunkStart, findOnlyText, hasMetadata, readFooter, schemaEnd, schemaStart } from './footer';
export { readChunk } from './pages';
export { findField, integerAt, itemsAt, lengthAt, skipStruct, typeFound } from './thrift';

/** Where the free memory starts. */
export function workspace(): usize {
  return (__heap_base + 15) & ~15;
}
