/* Finds the schema and the columns' chunks in a footer. The numbers of fields are those of Parquet's parquet.thrift. */
import { findField, integerAt, integerOf, itemsAt, lengthAt, readUpTo, skipStruct, typeFound } from './thrift';

const MOST_COLUMNS: usize = 256;
const MOST_ROWS = 1 << 16;
const FALSE = 2;
/** For each column, the address of its ColumnMetaData. */
const CHUNKS = memory.data(4 * 256, 4);

let footerStart: usize = 0;
let footerEnd: usize = 0;
let schema: usize = 0;
let afterSchema: usize = 0;

export function schemaStart(): usize {
  return schema;
}

export function schemaEnd(): usize {
  return afterSchema;
}

/** Returns the number of rows, or -1 unless the file has one row group, of flat columns and not too many rows. */
export function readFooter(start: usize, end: usize): i32 {
  footerStart = start;
  readUpTo((footerEnd = end));
  schema = findField(start, 2);
  const width = lengthAt(schema, false) - 1;
  if (width > MOST_COLUMNS) return -1;
  afterSchema = itemsAt(schema, false);
  for (let element: usize = 0; element <= width; element++) afterSchema = skipStruct(afterSchema);

  const groups = findField(start, 4);
  const group = lengthAt(groups, false) === 1 ? itemsAt(groups, false) : 0;
  const chunks = findField(group, 1);
  if (afterSchema === 0 || lengthAt(chunks, false) !== width) return -1;
  for (let place: usize = 0, chunk = itemsAt(chunks, false); place < width; place++, chunk = skipStruct(chunk)) {
    store<u32>(CHUNKS + 4 * place, u32(findField(chunk, 3)));
  }
  const rows = integerOf(group, 3);
  return rows <= MOST_ROWS && skipStruct(start) === end ? rows : -1;
}

/** Whether the writer added metadata of its own, which may name a time zone. */
export function hasMetadata(): bool {
  readUpTo(footerEnd);
  return lengthAt(findField(footerStart, 5), false) > 0;
}

export function findInChunk(place: usize, id: i32): usize {
  readUpTo(footerEnd);
  return findField(load<u32>(CHUNKS + 4 * place), id);
}

/** Where in the file a column's first page is: its dictionary, if it has one. */
export function chunkStart(place: usize): i32 {
  const dictionary = integerAt(findInChunk(place, 11));
  return dictionary > 0 ? dictionary : integerAt(findInChunk(place, 9));
}

export function chunkLength(place: usize): i32 {
  return integerAt(findInChunk(place, 7));
}

/** The text that every row of a column has, if its statistics show that there is one. */
export function findOnlyText(place: usize): usize {
  const statistics = findInChunk(place, 12);
  const isCut = findField(statistics, 7) !== 0 && typeFound() === FALSE;
  const greatest = findField(statistics, 5);
  const least = findField(statistics, 6);
  const length = lengthAt(least, true);
  const first = itemsAt(least, true);
  const second = itemsAt(greatest, true);
  if (isCut || integerOf(statistics, 3) !== 0 || first === 0 || second === 0) return 0;
  return length === lengthAt(greatest, true) && memory.compare(first, second, length) === 0 ? least : 0;
}
