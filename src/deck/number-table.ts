import { type Diagnostic, Refusal, type Warn } from "../config/diagnostic.js";
import { quoted } from "./did-you-mean.js";
import { Findings } from "./findings.js";
import { fortranNumber } from "./fortran-number.js";
import type { SourceText } from "./input-files.js";
import { type TableRow, tableRows } from "./table-rows.js";

export interface TableFormat {
  /** The names of the columns, for messages. Further fields on a row are ignored. */
  readonly columns: readonly string[];
  /** How a header row may name each column, if not as in `columns`. A header can put them in another order. */
  readonly names?: readonly RegExp[];
  /** The first number in the file is the number of rows. */
  readonly counted?: boolean;
}

export interface NumberTable {
  /** Row after row. */
  readonly values: Float64Array;
  /** The line of each row. */
  readonly lines: readonly number[];
  /** The titles, headers and comments above the first row. */
  readonly headings: readonly string[];
  /** Whether the last of them gave the place of every column. */
  readonly isLabelled: boolean;
}

const WORD = /^(?!nan$|inf)\p{L}{2}/iu;

/** A title, not a mistyped row: it begins with a word, or its first `columns` fields are mostly not numbers. */
export function isHeading({ fields }: TableRow, columns: number): boolean {
  const leading = fields.slice(0, columns);
  const numbers = leading.filter((field) => fortranNumber(field) !== undefined).length;
  if (numbers === 0) return true;
  if (columns > 2 && numbers >= columns - 1) return false;
  return WORD.test(leading[0]) || numbers <= leading.filter((field) => WORD.test(field)).length;
}

/** Where each column stands in `row`, if `header` names all its fields and each column among them once. */
export function placesByHeader(header: string, row: TableRow, format: TableFormat): number[] | undefined {
  const bare = header.replace(/^[#!%/\s]+|\s*[([](?!\s*(?:eps|ε))[^)\]]*[)\]]/gi, "").replaceAll('"', "");
  const cells = bare.split(/[,;\t]/.test(bare) ? /\s*[,;]\s*|\t+/ : / +/);
  const names = format.names ?? format.columns.map((column) => new RegExp(`^${column}(?:_nm)?$`, "i"));
  const matches = names.map((name) => cells.flatMap((cell, place) => (name.test(cell) ? [place] : [])));
  const places = matches.flat();
  const isClear = matches.every(({ length }) => length === 1) && new Set(places).size === names.length;
  return isClear && cells.length === row.fields.length ? places : undefined;
}

/** Appends the numbers of a row to `values`, or says what is wrong with it. */
export function appendRow(
  values: number[],
  { fields, line }: Pick<TableRow, "fields" | "line">,
  columns: readonly string[],
  file: string,
): Diagnostic | undefined {
  for (let column = 0; column < columns.length; column++) {
    const field = fields[column];
    const value = field ? fortranNumber(field) : undefined;
    if (value === undefined) {
      const location = { file, line };
      const remedy = `Write each row as: ${columns.join(", ")}.`;
      return field
        ? {
            code: "bad-number",
            cause: `${columns[column]} is ${quoted(field)}, which is not a finite number.`,
            remedy,
            location,
          }
        : { code: "missing-value", cause: `This row has no ${columns[column]}.`, remedy, location };
    }
    values.push(value);
  }
  return undefined;
}

function statedCount({ fields, line }: TableRow, file: string): number {
  const count = fortranNumber(fields[0]);
  if (count !== undefined && Number.isInteger(count) && count >= 1) return count;
  throw new Refusal({
    code: "bad-count",
    cause: `The file must begin with its number of rows, 1 or more, but begins with ${quoted(fields[0])}.`,
    remedy: "Put the number of rows on a line of its own above them.",
    location: { file, line },
  });
}

/** Rows short of a stated count are refused, and rows beyond it are warned of. */
export function checkRowCount(
  file: string,
  stated: { count: number; line: number },
  found: number,
  warn: Warn,
): void {
  const cause = `The count is ${stated.count}, but ${found} ${found === 1 ? "row follows" : "rows follow"}`;
  const location = { file, line: stated.line };
  if (found < stated.count) {
    const remedy = "Add the missing rows, or make the first line the number of rows.";
    throw new Refusal({ code: "missing-rows", cause: `${cause}.`, remedy, location });
  }
  if (found > stated.count) {
    const remedy = "Raise the count to use them all, or delete the rest.";
    warn({ code: "surplus-rows", cause: `${cause}; those beyond the count are not used.`, remedy, location });
  }
}

/** Reads a side file of numbers, past any titles and header rows. All of its bad rows are refused at once. */
export function readNumberTable(source: SourceText, format: TableFormat, warn: Warn): NumberTable {
  const { columns, counted } = format;
  const file = source.name;
  const findings = new Findings();
  const values: number[] = [];
  const lines: number[] = [];
  const headings: string[] = [];
  let stated: { count: number; line: number } | undefined;
  let places: number[] | undefined;
  let surplus = 0;
  for (const row of tableRows(source, columns.length)) {
    if (counted && !stated) {
      if (isHeading(row, 1)) headings.push(row.text);
      else stated = { count: statedCount(row, file), line: row.line };
    } else if (lines.length === 0 && isHeading(row, columns.length)) headings.push(row.text);
    else if (lines.length === stated?.count) surplus += isHeading(row, columns.length) ? 0 : 1;
    else if (row.fields.length > 0) {
      if (lines.length === 0) places = placesByHeader(headings.at(-1) ?? "", row, format);
      const ordered = places ? { line: row.line, fields: places.map((place) => row.fields[place]) } : row;
      const fault = appendRow(values, ordered, columns, file);
      if (fault) findings.error(fault);
      lines.push(row.line);
    }
  }
  if (stated) {
    const counting = stated;
    findings.attempt(() => checkRowCount(file, counting, lines.length + surplus, warn));
  } else if (lines.length === 0) {
    const remedy = `Write ${counted ? "the number of rows, then " : ""}rows of: ${columns.join(", ")}.`;
    findings.error({
      code: "missing-rows",
      cause: "The file has no rows of numbers.",
      remedy,
      location: { file },
    });
  }
  findings.refuseIfFailed();
  return { values: Float64Array.from(values), lines, headings, isLabelled: places !== undefined };
}
