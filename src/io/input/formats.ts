/* What a file is, by its first bytes. Its extension is never believed. */
import { InputError } from '../../core/errors.js';
import type { Bytes } from './bytes.js';

export type Format = 'text' | 'parquet' | 'gzip' | 'zip';

export const workbookFailure = (path: string): InputError =>
  new InputError(path, 'a spreadsheet workbook (.xlsx, .xls, .ods) cannot be read; save it as CSV');

export function formatOf({ head, path }: Bytes): Format {
  if (head.length === 0) throw new InputError(path, 'the file is empty');
  if (head[0] === 0x1f && head[1] === 0x8b) return 'gzip';
  const magic = String.fromCharCode(head[0], head[1], head[2], head[3]);
  if (magic === 'PAR1') return 'parquet';
  if (magic === 'PK\x03\x04' || magic === 'PK\x05\x06') return 'zip';
  if (magic === '\xd0\xcf\x11\xe0') throw workbookFailure(path);
  return 'text';
}
