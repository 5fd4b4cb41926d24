import { Refusal, type SourceLocation, type Warn } from "../config/diagnostic.js";
import type { IndexCurve, IndexMaterial, TabulatedMaterial } from "../config/material.js";
import {
  type DielectricColumns,
  dielectricColumns,
  HOW_TO_SAY,
  lossColumns,
  PERMITTIVITY_COLUMNS,
  type TableOptions,
} from "./dielectric-columns.js";
import { Findings } from "./findings.js";
import type { SourceText } from "./input-files.js";
import { numbersAt, readTable, type Table } from "./number-table.js";
import { isRefractiveIndexFile, readRefractiveIndex } from "./refractive-index/index.js";
import { inNanometres, LEAST_IN_NANOMETRES } from "./units.js";

/** What a material file is read for. */
export interface MaterialQuery extends TableOptions {
  /** Those of the run, in nm. */
  readonly wavelengths: readonly number[];
  /** The line that names the file. */
  readonly from: SourceLocation;
}

/** A header that ends in k, such as "wl,k". */
const LOSS_HEADER = /^[#\s"]*\p{L}.*[,;\t ]"?k"?[,;\s]*$/u;

/** A wavelength in nm, and the one or two values at it. */
type Row = readonly number[];

/** Ascending, with each wavelength once. */
function sortedRows(table: Table, { header, places, roles, unit }: DielectricColumns): Row[] {
  const { values, lines } = numbersAt(table, header, places, roles, new Findings());
  const rows = lines.map((line, at) => {
    const [written, ...rest] = values.subarray(at * places.length, (at + 1) * places.length);
    const wavelength = unit ? inNanometres(written, unit) : written;
    return { line, written, numbers: [wavelength, ...rest] };
  });
  // A photon of no energy has no wavelength, and nothing can be interpolated towards it.
  const sorted = rows
    .filter(({ numbers }) => Number.isFinite(numbers[0]))
    .sort((a, b) => a.numbers[0] - b.numbers[0]);
  if (sorted.length === 0) {
    const cause = "The table has no row at a finite wavelength.";
    throw new Refusal({
      code: "missing-rows",
      cause,
      remedy: "Check its first column.",
      location: { file: table.file },
    });
  }
  const distinct = sorted.filter(({ line, written, numbers }, rank) => {
    const previous = sorted[rank - 1];
    if (numbers[0] !== previous?.numbers[0]) return true;
    if (numbers.every((value, at) => value === previous.numbers[at])) return false;
    throw new Refusal({
      code: "repeated-wavelength",
      cause: `The wavelength ${written} has another permittivity on line ${previous.line}.`,
      remedy: "Keep one of the two rows.",
      location: { file: table.file, line },
    });
  });
  return distinct.map(({ numbers }) => numbers);
}

const curveOf = (rows: readonly Row[], column: number): Extract<IndexCurve, { values: unknown }> => ({
  wavelengths: Float64Array.from(rows, (row) => row[0] / 1000),
  values: Float64Array.from(rows, (row) => row[column]),
});

/** The rows of n, and those of k if they follow under a header of their own. */
function cutAtLoss(table: Table, { text }: SourceText): [Table, Table?] {
  const lines = text.split("\n");
  const at = lines.findIndex((line, index) => index >= table.body[0].line && LOSS_HEADER.test(line));
  const [above, below] = [
    table.body.filter(({ line }) => line <= at),
    table.body.filter(({ line }) => line > at + 1),
  ];
  if (at < 0 || below.length === 0) return [table];
  const heading = { line: at + 1, text: lines[at].trim(), fields: [] };
  return [
    { ...table, body: above },
    { ...table, headings: [heading], body: below, rows: below.slice(0, 1) },
  ];
}

function indexMaterial(
  table: Table,
  columns: DielectricColumns,
  source: SourceText,
  from: SourceLocation,
): IndexMaterial {
  const [upper, lower] = columns.roles.includes("k") ? [table] : cutAtLoss(table, source);
  const loss = lower && lossColumns(lower);
  const rows = sortedRows(loss ? upper : table, columns);
  const lossRows = loss && sortedRows(lower, { ...loss, unit: loss.unit ?? columns.unit });
  // Tables of n and k come in µm as often as in nm, and a wide one would hold the run's wavelengths in either.
  if (!columns.unit && rows[0][0] < LEAST_IN_NANOMETRES) {
    throw new Refusal({
      code: "wrong-columns",
      cause: `The wavelengths in column ${columns.places[0] + 1} of ${source.name} begin at ${rows[0][0]}, and have no unit.`,
      remedy: `State it in the header, as in "wl (um)", or ${HOW_TO_SAY}. refractiveindex.info uses um.`,
      location: columns.header?.location,
    });
  }
  const n = curveOf(rows, 1);
  const k = lossRows ? curveOf(lossRows, 1) : columns.roles.includes("k") ? curveOf(rows, 2) : undefined;
  const curves = [n, k ?? n].map(({ wavelengths }) => wavelengths);
  const range = [
    Math.max(...curves.map((one) => one[0])),
    Math.min(...curves.map((one) => one[one.length - 1])),
  ] as const;
  return { kind: "index", name: source.name, n, k, range, location: from };
}

/** Whether the table holds the run's wavelengths, if they are in its own unit of length and not in nm. */
function fitsAsWritten({ unit }: DielectricColumns, rows: readonly Row[], query: MaterialQuery): boolean {
  if (query.unit || unit?.dimension !== "length" || unit.size === 1 || query.wavelengths.length === 0)
    return false;
  const [shortest, longest] = [rows[0][0], rows[rows.length - 1][0]];
  return query.wavelengths.every(
    (at) => inNanometres(at, unit) >= shortest && inNanometres(at, unit) <= longest,
  );
}

/** A table of ε, or of n and k, with its rows in any order. */
function readDielectricTable(
  source: SourceText,
  query: MaterialQuery,
  warn: Warn,
): TabulatedMaterial | IndexMaterial {
  const { from } = query;
  const table = readTable(source, { columns: PERMITTIVITY_COLUMNS }, new Findings(), warn);
  const columns = dielectricColumns(table, query, from, warn);
  if (columns.roles.includes("n")) return indexMaterial(table, columns, source, from);
  let rows = sortedRows(table, columns);
  if (fitsAsWritten(columns, rows, query)) {
    // Scattering has no scale of its own, so a deck that is all in the table's µm or metres is sound as it stands.
    const isShared = query.wavelengths.some((at) => at < LEAST_IN_NANOMETRES);
    if (isShared) rows = sortedRows(table, { ...columns, unit: undefined });
    const finding = isShared
      ? "is not converted, as the run's wavelengths seem to be so too"
      : "is converted to nm, but the run's wavelengths could be in that unit too";
    warn({
      code: "suspect-unit",
      cause: `${source.name} is in ${columns.unit?.name}, and ${finding}.`,
      remedy: `Give the run's wavelengths and all its lengths in nm. If they are, state the table's unit ${HOW_TO_SAY}.`,
      location: from,
    });
  }
  return {
    kind: "table",
    name: source.name,
    wavelengths: Float64Array.from(rows, ([wavelength]) => wavelength),
    permittivities: Float64Array.from(rows.flatMap(([, re, im = 0]) => [re, im])),
    location: from,
  };
}

/** A table of optical constants, or a file of the refractiveindex.info database. */
export function readMaterialFile(
  source: SourceText,
  query: MaterialQuery,
  warn: Warn,
): TabulatedMaterial | IndexMaterial {
  if (!isRefractiveIndexFile(source)) return readDielectricTable(source, query, warn);
  if (!query.columns && (query.unit?.name ?? "um") === "um")
    return readRefractiveIndex(source, query.from, warn);
  throw new Refusal({
    code: "unknown-option",
    cause: `${source.name} is a refractiveindex.info file, which has its own columns and unit.`,
    remedy: "Give only the file.",
    location: query.from,
  });
}
