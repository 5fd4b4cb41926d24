import type { Results } from "../../config/results.js";
import type { OutputFile } from "../output-file.js";
import type { OutputFolder } from "../output-folder.js";

/** Where the files of one run go. */
export type TermsFolder = Pick<OutputFolder, "create" | "expectBytes">;

/** Prints one number of a row, with the blanks around it. */
export type ColumnFormat = (file: OutputFile, value: number) => void;

/** Takes one row. It keeps no reference, so the array may be filled again. */
export type EmitRow = (row: ArrayLike<number>) => void;

export interface TextLayout {
  readonly file: string;
  readonly header: readonly string[];
  /** The formats of the leading columns. */
  readonly labels: readonly ColumnFormat[];
  /** The format of all other columns; `fullPrecision` unless given. */
  readonly values?: ColumnFormat;
}

/** One output, as a text file and as an HDF5 dataset. The dataset is the transpose: [column][row]. */
export interface Table {
  /** Absent for a table that only HDF5 has. */
  readonly text?: TextLayout;
  /** The path in the HDF5 file. */
  readonly dataset: string;
  /** Names the dataset's columns, in at most 256 ASCII characters. */
  readonly description: string;
  readonly rowCount: number;
  readonly columnCount: number;
  /** Leading columns that the dataset leaves out. */
  readonly textOnlyColumns?: number;
  /** The dataset has one dimension. */
  readonly isVector?: boolean;
  /** Emits the rows that these results give. */
  addRows?(results: Results, emit: EmitRow): void;
  /** Emits the rows that need no results, or all of them. */
  lastRows?(emit: EmitRow): void;
}

/** Where the rows of tables go. */
export interface TableStore {
  open(table: Table): EmitRow;
  finish(): void;
}
