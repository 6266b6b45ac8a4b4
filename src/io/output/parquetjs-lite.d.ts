/** The part of parquetjs-lite that parquet.ts uses. The package has no types of its own. */
declare module 'parquetjs-lite' {
  export interface Field {
    name: string;
    path: string[];
  }

  /** One column of a row group: the known values, and for each row a level that is 1 if it has one. */
  export interface ColumnData {
    values: unknown[];
    dlevels: number[];
  }

  export interface RowGroup {
    rowCount: number;
    pageRowCount: number;
    columnData: Record<string, ColumnData>;
    pages: Record<string, unknown[]>;
  }

  export interface Schema {
    readonly fieldList: Field[];
  }

  export interface Envelope {
    readonly useDataPageV2: boolean;
    writeHeader(): void;
    writeRowGroup(group: RowGroup): void;
    writeIndex(): void;
    writeFooter(): void;
    close(): void;
  }

  const parquet: {
    ParquetSchema: new (
      fields: Record<string, { type: string; optional: boolean; compression: string; statistics: boolean }>,
    ) => Schema;
    ParquetEnvelopeWriter: new (
      schema: Schema,
      write: (bytes: Uint8Array) => void,
      close: () => void,
      offset: number,
      options: { useDataPageV2: boolean; pageIndex: boolean },
    ) => Envelope;
    ParquetWriter: new (
      schema: Schema,
      envelope: Envelope,
      options: object,
    ) => { rowBuffer: RowGroup; close(): Promise<void> };
  };
  export default parquet;
}
