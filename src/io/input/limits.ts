import { InputError } from '../../core/errors.js';

export const LONGEST_LINE = 16 << 20;
export const MOST_COLUMNS = 100_000;
export const LARGEST_ENTRY = 2 ** 31;

export const lineTooLong = (path: string): InputError => new InputError(path, 'has a line past the limit of 16 MB');
export const entryTooLarge = (path: string): InputError => new InputError(path, 'unpacks past the limit of 2 GB');
