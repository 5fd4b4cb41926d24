import { type Diagnostic, Refusal, type SourceLocation, type Warn } from "../config/diagnostic.js";
import { quoted } from "./did-you-mean.js";
import { Findings } from "./findings.js";
import { fortranNumber } from "./fortran-number.js";
import type { Vocabulary } from "./header/column-name.js";
import { findHeader, SAMPLED_ROWS, type TableHead, unitsOn } from "./header/find-header.js";
import type { Header } from "./header/header.js";
import { SPECTRAL_ROLES, spectralPlace, spectralUnit } from "./header/spectral-column.js";
import type { SourceText } from "./input-files.js";
import { type TableRow, tableRows } from "./table-rows.js";
import { inNanometres, LENGTH_UNITS, type Unit, unitNamed } from "./units.js";

export interface TableFormat {
  /** The columns of a file with no header. Further fields on a row are ignored. */
  readonly columns: readonly string[];
  /** What a header may call them. It can put them in another order, and in other units. */
  readonly vocabulary: Vocabulary;
  /** The unit in which each is wanted; none for a pure number. */
  readonly units: readonly ("nm" | "rad" | "deg" | undefined)[];
  /** The first number in the file is the number of rows. */
  readonly counted?: boolean;
}

/** The numbers of a file before they are converted, with the unit that its header gives them. */
export interface WrittenLengths {
  readonly values: Float64Array;
  readonly unit: Unit;
  /** Not all of them are lengths in that unit. */
  readonly isMixed: boolean;
  readonly location: SourceLocation;
}

export interface NumberTable {
  /** Row after row. */
  readonly values: Float64Array;
  /** The line of each row. */
  readonly lines: readonly number[];
  readonly written?: WrittenLengths;
}

/** A side file, cut into its headings and its rows. */
export interface Table extends TableHead {
  readonly body: readonly TableRow[];
}

/** The marks for a missing value are no words. */
const WORD = /^(?!(?:nan?|null|none)$|inf)\p{L}{2}/iu;

/** A title, not a mistyped row: it begins with a word, or its first `columns` fields are mostly not numbers. */
export function isHeading(row: TableRow, columns: number): boolean {
  const leading = row.fields.slice(0, columns);
  const numbers = leading.filter((field) => fortranNumber(field) !== undefined).length;
  if (numbers === 0 || (numbers < leading.length && unitsOn(row))) return true;
  if (columns > 2 && numbers >= columns - 1) return false;
  return WORD.test(leading[0]) || numbers <= leading.filter((field) => WORD.test(field)).length;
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

/** pandas heads unnamed columns with their numbers. Such a line is a sound row as well, and is read as one. */
export function warnOfNumberedHeader([first, second]: readonly TableRow[], file: string, warn: Warn): void {
  const isNumbered = first?.fields.length > 2 && first.fields.every((field, place) => field === `${place}`);
  if (!isNumbered || !/[,;\t]/.test(first.text) || !second?.text.includes(".")) return;
  warn({
    code: "wrong-columns",
    cause: `The line ${quoted(first.text)} is read as a row, but looks like a header that numbers the columns.`,
    remedy: "If it is one, delete it or name the columns. If not, write its numbers with a point.",
    location: { file, line: first.line },
  });
}

/** Finds the rows of a side file, past any titles and headers. */
export function readTable(
  source: SourceText,
  { columns, counted }: Pick<TableFormat, "columns" | "counted">,
  findings: Findings,
  warn: Warn,
): Table {
  const file = source.name;
  const headings: TableRow[] = [];
  const body: TableRow[] = [];
  let stated: { count: number; line: number } | undefined;
  let surplus = 0;
  for (const row of tableRows(source, columns.length)) {
    if (counted && !stated) {
      if (isHeading(row, 1)) headings.push(row);
      else stated = { count: statedCount(row, file), line: row.line };
    } else if (body.length === 0 && isHeading(row, columns.length)) headings.push(row);
    else if (body.length === stated?.count) surplus += isHeading(row, columns.length) ? 0 : 1;
    else if (row.fields.length > 0) body.push(row);
  }
  if (stated) {
    const counting = stated;
    findings.attempt(() => checkRowCount(file, counting, body.length + surplus, warn));
  } else if (body.length === 0) {
    const remedy = `Write ${counted ? "the number of rows, then " : ""}rows of: ${columns.join(", ")}.`;
    findings.error({
      code: "missing-rows",
      cause: "The file has no rows of numbers.",
      remedy,
      location: { file },
    });
  }
  if (body.length === 0) findings.refuseIfFailed();
  warnOfNumberedHeader(body, file, warn);
  return { file, headings, body, rows: body.slice(0, SAMPLED_ROWS) };
}

/** The numbers at `places` of each row, which `columns` name. All bad rows are refused at once. */
export function numbersAt(
  { file, body }: Table,
  header: Header | undefined,
  places: readonly number[],
  columns: readonly string[],
  findings: Findings,
): NumberTable {
  const values: number[] = [];
  for (const row of body) {
    const all = header ? findings.attempt(() => header.fields(row)) : row.fields;
    const fault =
      all && appendRow(values, { line: row.line, fields: places.map((at) => all[at]) }, columns, file);
    if (fault) findings.error(fault);
  }
  findings.refuseIfFailed();
  return { values: Float64Array.from(values), lines: body.map(({ line }) => line) };
}

/** The unit that the header gives a column, which must be of the kind that is `wanted`. */
function statedUnit(header: Header, place: number, wanted?: Unit): Unit | undefined {
  if (!wanted) {
    header.refuseUnit(place);
    return undefined;
  }
  if (SPECTRAL_ROLES.includes(header.columns[place]?.role ?? "")) return spectralUnit(header, place);
  const names = wanted.dimension === "angle" ? ["rad", "deg"] : LENGTH_UNITS;
  return header.unit(place, ({ dimension }) => dimension === wanted.dimension, names);
}

function converted(value: number, unit?: Unit, wanted?: Unit): number {
  if (!unit || !wanted || unit === wanted) return value;
  return wanted.dimension === "angle" ? (value * unit.size) / wanted.size : inNanometres(value, unit);
}

/** Reads a side file of numbers by its header, if it has one, and else by position. */
export function readNumberTable(source: SourceText, format: TableFormat, warn: Warn): NumberTable {
  const { columns, vocabulary, units } = format;
  const findings = new Findings();
  const table = readTable(source, format, findings, warn);
  const order = columns.map((column) => (column === "wavelength" ? SPECTRAL_ROLES : [column]));
  const header = findHeader(table, {
    vocabulary,
    order,
    least: order.length,
    measured: order.filter((_, at) => units[at]).flat(),
    remedy: `Name the columns ${columns.join(", ")}, or delete the header if they stand in that order.`,
  });
  if (!header) return numbersAt(table, header, [...columns.keys()], columns, findings);
  const places = order.map((roles) =>
    roles === SPECTRAL_ROLES ? spectralPlace(header) : header.require(roles, warn),
  );
  const wanted = places.map((_, at) => unitNamed(units[at] ?? ""));
  const stated = places.map((place, at) => statedUnit(header, place, wanted[at]));
  const [unit, second] = new Set(stated.filter((one) => one !== undefined));
  const { values, lines } = numbersAt(table, header, places, columns, findings);
  const isMixed = second !== undefined || unit?.dimension !== "length";
  // One unit of length alone, as in "x, y, z (um)", is that of every column.
  const own = stated.map((one) => (isMixed ? one : unit));
  return {
    values: values.map((value, at) => converted(value, own[at % own.length], wanted[at % own.length])),
    lines,
    written: unit && { values, unit, isMixed, location: header.location },
  };
}
