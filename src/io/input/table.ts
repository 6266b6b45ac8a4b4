/* The readers' requests and results. Sources and tables are plain data, so they can be sent between threads. */
import type { Column, ValueType } from '../../core/bars.js';
import type { Warning } from '../../core/warnings.js';
import type { ReportEnd } from './report-end.js';

/** What a zip's directory says of one file in it. */
export interface ZipEntry {
  readonly name: string;
  readonly encrypted: boolean;
  readonly method: number;
  readonly checksum: number;
  readonly size: number;
  readonly packedSize: number;
  readonly position: number;
}

/** A price file. With `bytes` (stdin, a request's body) or `entry`, `path` is only its name in messages. */
export interface Source {
  readonly path: string;
  readonly bytes?: Uint8Array;
  /** How this file is read, in place of the run's options, where its folder has settings of its own. */
  readonly options?: ReadOptions;
  /** Set for a file that was found in a folder. JSON and workbooks are read only if they are named or globbed. */
  readonly inFolder?: boolean;
  /** Set for a file inside a zip. `file` is the path on disk of the outermost zip, if that has one. */
  readonly entry?: ZipEntry & { readonly zip: Source; readonly file: string | undefined };
}

/** The file on disk that a source is read from, if any. */
export const fileOf = ({ path, bytes, entry }: Source): string | undefined =>
  entry ? entry.file : bytes ? undefined : path;

/** The user's options for reading files. */
export interface ReadOptions {
  /** Field to header, from `--columns close=LTP,date=When`. */
  readonly columns?: Readonly<Record<string, string>>;
  readonly dateOrder?: 'dmy' | 'mdy';
  readonly decimal?: 'point' | 'comma';
  /** The exchange series to keep, in place of the equity ones. */
  readonly series?: readonly string[];
  readonly adjusted?: boolean;
  /** The zone in which to read epochs and UTC stamps. */
  readonly tz?: string;
}

export interface EndRequest {
  readonly bars: number;
  readonly until: number;
}

/** The times at which the market traded lately. A file that ends in all of them can have no such bar further up. */
export interface Calendar {
  /** Reads other files the first time, which overwrites borrowed columns. */
  load(): void;
  /** Always false before `load`. */
  endsWith(times: Float64Array): boolean;
}

export interface ReadRequest {
  readonly options: ReadOptions;
  /** The columns wanted beside `close`, which is always read. */
  readonly columns: readonly string[] | 'all';
  /** If false, a column whose header does not tell its type is read as text. */
  readonly guessesTypes?: boolean;
  /** Lets the reader stop once it has this many of the newest bars up to `until`, if the file's end can be trusted. */
  readonly newest?: EndRequest;
  readonly calendar?: Calendar;
  /** One of the `parts` of a large file, in file order. */
  readonly part?: { readonly index: number; readonly count: number };
  /** Lets the reader return `parts` and no rows for a large file, so that several threads can read it. */
  readonly splittable?: boolean;
  /** Lets the reader return views of its own memory instead of copies. */
  readonly borrow?: boolean;
  /**
   * Lets the reader return a daily report as `numbered` rows. The caller must then apply `wants` itself. With `start`,
   * they may be only its first few hundred.
   */
  readonly numbered?: boolean | 'start';
  /** Whether a symbol is wanted. A reader may use it to skip work; the caller still filters. */
  readonly wants?: (symbol: string) => boolean;
}

/** A daily report's rows, as views of the reader's memory. They are valid only until this thread reads another file. */
export interface NumberedRows {
  /** Texts by their numbers, as they are written. Many files give the same array, which only grows. */
  readonly texts: readonly (string | null)[];
  /** The number of each row's symbol, or -1 for a row that is not a bar of a wanted series. */
  readonly symbols: Int32Array;
  readonly columns: ReadonlyMap<string, Column>;
}

/** A file's bars, one per row. Rows are in the file's order, reversed if that is strictly newest first. */
export interface Table {
  /** The distinct symbols. */
  readonly symbols: readonly string[];
  /** Each row's index in `symbols`; left out where there is one symbol. */
  readonly symbolOfRow?: Int32Array;
  readonly time: Float64Array;
  /** Those of the wanted columns that the file has. */
  readonly columns: ReadonlyMap<string, Column>;
  /** Every column that the file has, wanted or not. */
  readonly availableColumns: readonly string[];
  /** True when it holds one symbol with times strictly ascending, and so needs no merging. */
  readonly ordered: boolean;
  /** True when older bars were left unread, as `newest` allows. Such a table is always ordered. */
  readonly partial: boolean;
  /** Set for a partial table if every date of the file was checked, so that it is known to have no newer bar. */
  readonly isKnownEnd?: boolean;
  /** True if the columns are views of the reader's memory. They are valid only until this thread reads another file. */
  readonly borrowed?: boolean;
  /** Set if the file was split, as `splittable` allows. The table then has no rows: request each of this many parts. */
  readonly parts?: number;
  /** Set for a daily report, as the request's `numbered` allows. The table then has no rows of its own. */
  readonly numbered?: NumberedRows;
  /** True for an exchange's table of index values, whose symbols are not stocks. */
  readonly indices?: boolean;
  /** True if the file has the layout of one of the Indian exchanges' reports. */
  readonly fromExchange?: boolean;
  /** The day of a file that reports one day's bars of a market. It is set even if none of its symbols is wanted. */
  readonly dailyReport?: number | undefined;
  /** Set with `dailyReport`. */
  readonly reportEnd?: ReportEnd | undefined;
  /** True if it holds the history of a futures or options contract, which must not be merged with a share's. */
  readonly contracts?: boolean;
  /** True if the volume was a running total. Each symbol's first row then holds all that was traded earlier that day. */
  readonly runningVolume?: boolean;
  readonly warnings: readonly Warning[];
}

/** How a file is read, judged from a sample of its rows. */
export interface Description {
  /** For the user: `CSV, semicolons, UTF-16, day first`. */
  readonly layout: string;
  readonly columns: readonly {
    readonly name: string;
    readonly header: string;
    readonly type: ValueType;
    /** True if it is blank in the first and last rows, so that its type is only a guess. */
    readonly isEmpty: boolean;
  }[];
  /** Columns that are listed above under their role, again under their own header: `ltp` for `close`. */
  readonly secondNames: readonly { name: string; type: ValueType; role: string }[];
  /** The symbol of all its rows, from its name or header. Left out if it has a symbol column. */
  readonly symbol?: string;
}
