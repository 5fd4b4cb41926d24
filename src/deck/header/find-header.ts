import { asRefusal } from "../findings.js";
import { fortranNumber } from "../fortran-number.js";
import { fieldsOf, type TableRow } from "../table-rows.js";
import { unitNamed } from "../units.js";
import { ASIDE, type Column, isNoUnit, readColumnName } from "./column-name.js";
import { Header, type TableKind } from "./header.js";
import { countsUp, withRowNumbersAside } from "./row-numbers.js";
import { cellsBetween, delimitersIn, type Split, splitHeader, wordsBetweenBlanks } from "./split-header.js";

/** The top of a table. */
export interface TableHead {
  readonly file: string;
  /** The titles, comments and headers above the rows. */
  readonly headings: readonly TableRow[];
  /** The first `SAMPLED_ROWS` rows, and one at least. */
  readonly rows: readonly TableRow[];
}

/** Enough to tell row numbers from data. */
export const SAMPLED_ROWS = 20;
/** In characters. A longer line is a title. */
const LONGEST_HEADER = 1000;

const LEAD_IN = /^(?:[#!%]+|\/\/)?\s*(?:(?:columns?|cols?|fields|format|header|units?)\s*[:=]\s*)?/i;
const PROSE =
  /(?:^|\s)(?:of|for|the|from|and|at|by|with|along|about|on|vs|versus|to|is|are|data|dependent|table|et)(?:\.?\s|$)|[=:]|^[\d.]+$/i;
/** What programs call columns that were given no names. */
const NAMELESS = /^(?:(?:col(?:umn)?|var|field|[vcxy])[ _]?\d+|[a-hxyz])$/i;
const NUMBERED_NAME = /^col(?:umn)?\.?\s*(\d+)\s*[:=-]\s*(.+)/i;

const bare = ({ text }: TableRow): string => text.replace(LEAD_IN, "");
const isNamed = ({ role }: Column): boolean => role !== undefined && role !== ASIDE;
const isExact = ({ role, isLoose }: Column): boolean => role !== undefined && !isLoose;
const isProse = (column: Column): boolean => !isNamed(column) && PROSE.test(column.text);

/** The cells of a row of units, such as "nm - -", with "" for none. */
export function unitsOn(row: TableRow): string[] | undefined {
  const text = bare(row);
  const [delimiter] = delimitersIn(text);
  const written = delimiter ? cellsBetween(text, delimiter) : wordsBetweenBlanks(text.replace(/^in /, ""));
  const cells = written.map((cell) => (isNoUnit(cell.replaceAll('"', "")) ? "" : cell));
  const units = cells.filter((cell) => cell !== "");
  return units.length > 0 && units.every(unitNamed) ? cells : undefined;
}

/** What parts the cells of a line, with the blank that may follow it. */
const partingOf = (text: string): string | undefined => /\t|; ?/.exec(text)?.[0] ?? /, ?/.exec(text)?.[0];

/** The most exact names that stand side by side. */
function longestRun(columns: readonly Column[]): number {
  let [run, longest] = [0, 0];
  for (const column of columns) {
    run = isExact(column) ? run + 1 : 0;
    longest = Math.max(longest, run);
  }
  return longest;
}

/** Whether a line names the columns, or is only a title that may happen to hold such a name. */
function isHeader({ columns, delimiter }: Split, heading: TableRow, row: TableRow, fits: boolean): boolean {
  const named = columns.filter(isNamed);
  const exact = named.filter(isExact).length;
  if (columns.length < 2) return fits && named.length === 1 && (exact === 1 || named[0].unit !== undefined);
  if (longestRun(columns) >= 3 || (exact > 0 && columns.every(isExact))) return true;
  const isLikeRows = fits && delimiter !== undefined && partingOf(bare(heading)) === partingOf(row.text);
  if (isLikeRows && exact > 0) return true;
  if (columns.some(isProse)) return false;
  if (exact >= 3 || 2 * exact > columns.length) return true;
  if (!fits) return false;
  const [first] = columns;
  if (exact >= 2 || 2 * named.length > columns.length || (isExact(first) && first.text.length > 1))
    return true;
  return isLikeRows && heading.fields.length > 0 && columns.slice(1).every(({ text }) => text !== "");
}

/** R and pandas write row labels with no name above them. */
function hasRowLabels(heading: TableRow, rows: readonly TableRow[]): boolean {
  const [{ text, fields, indent }] = rows;
  if (/^"[^"]*"[\s,;]+[^"]*$/.test(text) || fortranNumber(fields[0]) === undefined) return true;
  if (indent || !heading.indent || heading.fields.length === 0) return false;
  return heading.indent === "\t" || (rows.length > 1 && countsUp(rows));
}

/** Lays the names over the fields of the rows, when their numbers differ. */
function aligned({ columns, delimiter }: Split, heading: TableRow, head: TableHead, kind: TableKind): Header {
  const { file, rows } = head;
  const header = (names: readonly Column[]): Header =>
    new Header(names, { file, line: heading.line }, kind, heading.fields.length === 0);
  const width = rows[0].fields.length;
  const whole = header(columns);
  if (columns.length > width) {
    if (delimiter || whole.isInOrder) return whole;
    const known = header(columns.filter(({ role }) => role !== undefined));
    const named = header(columns.filter(isNamed));
    if (named.isInOrder && named.columns.length >= width) return named;
    if (known.isInOrder || (known.columns.length === width && !columns.some(isProse))) return known;
    if (columns.slice(0, width).every(isExact)) return whole;
  } else {
    const lacksOne = columns.length + 1 === width && columns[0].role !== ASIDE;
    if (lacksOne && hasRowLabels(heading, rows)) return header([{ text: "", role: ASIDE }, ...columns]);
    if (fortranNumber(rows[0].fields[columns.length]) === undefined) return whole;
    if (lacksOne && rows.length > 1 && countsUp(rows)) {
      throw whole.refusal(
        `The header names ${columns.length} columns, but the rows have ${width}, and column 1 could be row numbers.`,
        "Give every column a name; call row numbers id.",
      );
    }
    if (whole.isInOrder) return whole;
  }
  throw whole.refusal(
    `The header names ${columns.length} columns, but the row on line ${rows[0].line} has ${width}.`,
    "Give every column one name, and part the names as the numbers are parted.",
  );
}

function headerOn(heading: TableRow, head: TableHead, kind: TableKind): Header | undefined {
  const text = bare(heading);
  if (text === "" || text.length > LONGEST_HEADER) return undefined;
  const [row] = head.rows;
  // One name, such as "wavelength in microns", does not head three columns for having three words.
  if (row.fields.length > 2 && isExact(readColumnName(text, 1, kind.vocabulary))) return undefined;
  const fits = (count: number): boolean => {
    try {
      return count === row.fields.length || count === fieldsOf(row, count, head.file).length;
    } catch (thrown) {
      return !asRefusal(thrown);
    }
  };
  const split = splitHeader(text, kind.vocabulary, fits);
  const { columns } = split;
  if (columns.every((column) => !isNamed(column) && isNoUnit(column.text))) return undefined;
  const location = { file: head.file, line: heading.line };
  const start = columns[0]?.role === ASIDE ? 1 : 0;
  const rest = columns.slice(start);
  if (rest.every((one) => NAMELESS.test(one.text)) && 2 * rest.filter(isNamed).length <= rest.length) {
    if (start === 0 || !fits(columns.length)) return undefined;
    const usual = rest.map((one, at) => ({ text: one.text, role: kind.order[at]?.[0], isAssumed: true }));
    return new Header([columns[0], ...usual], location, kind);
  }
  if (!isHeader(split, heading, row, fits(columns.length))) return undefined;
  if (!fits(columns.length)) return aligned(split, heading, head, kind);
  return new Header(columns, location, kind, heading.fields.length === 0);
}

/** Lines such as "# column 2: n", one for each column. */
function listedHeader({ file, headings }: TableHead, kind: TableKind): Header | undefined {
  const listed = headings.flatMap((heading) => {
    const [, number, name] = NUMBERED_NAME.exec(bare(heading)) ?? [];
    return name ? [{ number: Number(number), name, line: heading.line }] : [];
  });
  if (listed.length < 2 || listed.some(({ number }, at) => number !== listed[0].number + at))
    return undefined;
  const columns = listed.map(({ name }, place) => readColumnName(name, place, kind.vocabulary));
  return new Header(columns, { file, line: listed[0].line }, kind, true);
}

/** A line of its own may give the unit: "eV", or "wavelength in µm". */
function unitsOf(heading: TableRow, { vocabulary }: TableKind): string[] | undefined {
  if (heading.text.length > LONGEST_HEADER) return undefined;
  const column = readColumnName(bare(heading), 1, vocabulary);
  return (
    unitsOn(heading) ?? (isExact(column) && unitNamed(column.unit ?? "") ? [column.unit ?? ""] : undefined)
  );
}

/** Puts a row of units under the names. One unit alone is that of the leading quantity, and of its like. */
function withUnits(header: Header, units: readonly string[], kind: TableKind): Header {
  const stated = units.filter((unit) => unit !== "");
  const isByPlace =
    units.length > 1 &&
    (units.length === header.columns.length || units[0] === "" || new Set(stated).size > 1);
  const isStated = ({ unit = "" }: Column): boolean => unitNamed(unit) === unitNamed(stated[0]);
  const columns = header.columns.map((column, place) => {
    const hasUnit = kind.measured.includes(column.role ?? "");
    const unit = (isByPlace ? units[place] : hasUnit && stated[0]) || undefined;
    if (column.unit === undefined || unit === undefined) return { ...column, unit: column.unit ?? unit };
    if (isByPlace ? unitNamed(unit) === unitNamed(column.unit) : header.columns.some(isStated)) return column;
    throw header.refusal(
      `${header.describe(place)} is also said to be in ${unit}.`,
      "Keep one of the two units.",
    );
  });
  return new Header(columns, header.location, kind, header.isComment);
}

/**
 * The lowest heading that names the columns, with the units that the others add. A table with units but no names has
 * the usual columns. `given` stands in for the names.
 */
export function findHeader(head: TableHead, kind: TableKind, given?: Header): Header | undefined {
  let header = given ?? listedHeader(head, kind);
  let units: { cells: string[]; line: number } | undefined;
  for (const heading of head.headings.toReversed()) {
    const named = header || unitsOn(heading) ? undefined : headerOn(heading, head, kind);
    const cells = named ? undefined : unitsOf(heading, kind);
    header ??= named;
    units ??= cells && { cells, line: heading.line };
  }
  if (header && !given) {
    const columns = withRowNumbersAside(header.columns, head.rows);
    header = new Header(columns, header.location, kind, header.isComment);
  }
  if (!units) return header;
  const usual = kind.order
    .slice(0, head.rows[0].fields.length)
    .map(([role]): Column => ({ text: role, role, isAssumed: true }));
  return withUnits(
    header ?? new Header(usual, { file: head.file, line: units.line }, kind, true),
    units.cells,
    kind,
  );
}
