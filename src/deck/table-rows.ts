import { parse } from "#generated/grammar/table";
import { Refusal, type SourceLocation } from "../config/diagnostic.js";
import { quoted } from "./did-you-mean.js";
import type { SourceText } from "./input-files.js";

/** A line of a side file that is not empty. */
export interface TableRow {
  readonly line: number;
  readonly text: string;
  /** The blanks before the text. */
  readonly indent?: string;
  /** With points for decimal commas; none on a comment line. An empty cell between two others is "". */
  readonly fields: readonly string[];
}

const COMMENT = /^(?:[#!%]|\/\/|```)/;
/** What a spreadsheet writes for a failed formula. It must not pass for a comment. */
const FAILED_CELL = /^#(?:N\/A|NAME\?|(?:DIV\/0|VALUE|REF|NUM|NULL)!)/;
/** Most rows have only blanks, or only commas, between their fields, and skip the grammar. */
const BLANKS_ONLY = /^[^,;"'#]*$/;
const COMMAS_ONLY = /^[^ \t;"'#]*$/;
const DECIMAL_COMMA = /^[+-]?\d*,\d+(?:[ed][+-]?\d+)?$/i;
const THOUSANDS = /^[+-]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?$/;

/** A whole cell such as 1 200.5, between commas, semicolons or tabs. */
const SPACED_THOUSANDS = /(?:^|[,;\t]) *"?([+-]?[1-9]\d{0,2}(?: \d{3})+(?:\.\d*)?)"?(?=[,;\t]|$)/;

const withPoint = (field: string): string => (DECIMAL_COMMA.test(field) ? field.replace(",", ".") : field);

function withoutEmptyEnd(fields: string[]): string[] {
  return fields.slice(0, fields.findLastIndex((field) => field !== "") + 1);
}

/** Fortran's 3*0.5 stands for three fields, and 3* for three empty ones. No row has a use for 1000. */
function repeated(field: string): string[] {
  const [, count, value] = /^(0*[1-9]\d*)\*([-+.\d][-+.\deEdD]*|)$/.exec(field) ?? [];
  return count ? Array(Math.min(Number(count), 1000)).fill(value) : [field];
}

function ambiguous(field: string, location: SourceLocation): Refusal {
  return new Refusal({
    code: "ambiguous-comma",
    cause: `The comma in ${quoted(field)} could be part of one number, or could part two.`,
    remedy: "Write decimals with a point and no thousands separator, and put blanks between numbers.",
    location,
  });
}

function refuseSpacedThousands(text: string, columns: number, location: SourceLocation): void {
  const cell = SPACED_THOUSANDS.exec(text)?.[1];
  if (cell === undefined || text.split(/[,;\t]+/).length < columns) return;
  throw new Refusal({
    code: "bad-number",
    cause: `The blank in ${quoted(cell)} could group the digits of one number, or could part two.`,
    remedy: "Write numbers with no thousands separator, and part them all in one way.",
    location,
  });
}

/** Commas part fields, as in Fortran, unless semicolons, quotes or blanks already give all `columns` of them. */
function splitFields(text: string, columns: number, location: SourceLocation): string[] {
  if (/[,;\t]/.test(text)) refuseSpacedThousands(text.replace(/#.*/, ""), columns, location);
  if (BLANKS_ONLY.test(text)) return text.split(/[ \t]+/);
  if (columns > 1 && COMMAS_ONLY.test(text)) return withoutEmptyEnd(text.split(","));
  const cells = withoutEmptyEnd(parse(text, { startRule: "BlankLine" }) as string[]);
  if (/^[^#]*;/.test(text)) return cells.map(withPoint);
  const needed = cells.slice(0, columns).filter((cell) => /^[+\-.\d]/.test(cell));
  const joined = needed.filter((cell) => /\d,\d/.test(cell));
  if (needed.length === columns && joined.length > 0 && !/["']/.test(text)) {
    const hasPoint = needed.some((cell) => cell.includes("."));
    const isDecimal = !hasPoint && joined.every((cell) => DECIMAL_COMMA.test(cell));
    if (isDecimal && columns > 1) return cells.map(withPoint);
    if (isDecimal || columns > 1 || THOUSANDS.test(joined[0])) throw ambiguous(joined[0], location);
  }
  const fields = withoutEmptyEnd(parse(text, { startRule: "CommaLine" }) as string[]);
  const grouped = fields.find((field) => THOUSANDS.test(field));
  if (grouped !== undefined && fields.some((field) => field.includes(".")))
    throw ambiguous(grouped, location);
  return fields.map(withPoint);
}

/** The fields of a row that is known to have `columns` of them. Only then can two tabs be told to hold an empty cell. */
export function fieldsOf(
  { text, line, indent = "", fields }: TableRow,
  columns: number,
  file: string,
): readonly string[] {
  const cells = `${indent}${text}`.split("\t").map((cell) => cell.trim());
  if (
    fields.length < columns &&
    cells.length > fields.length &&
    cells.length <= columns &&
    !/[ ,;]/.test(text)
  )
    return cells;
  return /\d,\d/.test(text) && !text.includes("(") ? splitFields(text, columns, { file, line }) : fields;
}

/** The rows of a side file, whose records have `columns` fields or more. Rows of empty cells are left out. */
export function* tableRows({ name, text: whole }: SourceText, columns: number): Generator<TableRow> {
  for (let start = 0, line = 1; start < whole.length; line++) {
    const found = whole.indexOf("\n", start);
    const end = found < 0 ? whole.length : found;
    const written = whole.slice(start, end);
    const text = written.trim();
    start = end + 1;
    if (text === "") continue;
    if (FAILED_CELL.test(text)) yield { line, text, fields: text.split(/[\s,;]+/) };
    else if (COMMENT.test(text)) yield { line, text, fields: [] };
    else {
      const split = splitFields(text, columns, { file: name, line });
      const fields = text.includes("*") ? withoutEmptyEnd(split.flatMap(repeated)) : split;
      if (fields.length > 0) yield { line, text, fields, indent: written.slice(0, written.indexOf(text[0])) };
    }
  }
}
