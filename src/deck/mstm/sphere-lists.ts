import { type Diagnostic, Refusal, type SourceLocation, type Warn } from "../../config/diagnostic.js";
import { Findings } from "../findings.js";
import type { InputFiles, SourceText } from "../input-files.js";
import { isHeading, warnOfNumberedHeader } from "../number-table.js";
import { type TableRow, tableRows } from "../table-rows.js";
import type { InlineSpheres } from "./blocks.js";
import { sphereColumns } from "./sphere-columns.js";
import { columnCount, type SphereRow, sphereRow4, sphereRow23 } from "./sphere-rows.js";
import { startsWithNumber, type Version } from "./syntax.js";

/** Where a run's spheres are, and how many of them it wants; a count of 0 takes all. */
export interface SphereRequest {
  readonly source: InlineSpheres | { readonly file: string; readonly from: SourceLocation } | undefined;
  readonly count: number;
  readonly countLocation: SourceLocation;
}

/** Only the first of a kind, so that a file of a million rows does not give a million warnings. */
function firstOnly(warn: Warn): Warn {
  const seen = new Set<string>();
  return (warning) => {
    if (!seen.has(warning.code)) warn(warning);
    seen.add(warning.code);
  };
}

/** A bracket, a comma before a blank or a comma after a decimal point shows that commas part a line's values. */
const FORTRAN_LINE =
  /^[ \t]*[-+.\d][^\n;"'!%#]*?(?:\(|,[ \t]|\.\d*(?:[de][-+]?\d+)?,)[^\n;"'!%#]*(?=$|[!%#]).*/gim;

/** What a spreadsheet leaves of a failed formula would pass for a comment, and its column for absent. */
const FAILED_CELL = /#(?:N\/A|NAME\?|(?:DIV\/0|VALUE|REF|NUM|NULL)!)/g;

/** Fortran takes any mixture of commas and blanks, which in a table of numbers would be ambiguous. */
function withCommasOnly({ name, text }: SourceText): SourceText {
  const plain = (line: string): string =>
    line
      .replace(/[!%#].*/, "")
      .trim()
      .replace(/\s*,\s*|\s+/g, ",")
      .replaceAll("(,", "(")
      .replaceAll(",)", ")");
  const marked = text.replace(FAILED_CELL, "NaN");
  return { name, text: marked.includes(",") ? marked.replace(FORTRAN_LINE, plain) : marked };
}

/** In 2.2 the first line fixes the number of columns. */
function likeFirst(row: SphereRow, first: SphereRow, warn: Warn): SphereRow {
  const [own, fixed] = [columnCount(row), columnCount(first)];
  if (own === fixed) return row;
  const cause = `This sphere has ${own} columns, but the first has ${fixed}, and MSTM 2.2 reads all like the first.`;
  const remedy = "Give every sphere the same columns, or run the deck with --dialect mstm3.";
  if (own < fixed) throw new Refusal({ code: "missing-value", cause, remedy, location: row.location });
  warn({ code: "surplus-values", cause, remedy, location: row.location });
  return { ...row, index: first.index && row.index, second: undefined };
}

/** Reads each list once, however many runs use it. */
export class SphereLists {
  private readonly lists = new Map<unknown, Map<number, readonly SphereRow[]>>();

  constructor(
    private readonly files: InputFiles,
    private readonly version: Version,
    private readonly warn: Warn,
  ) {}

  rows({ source, count, countLocation }: SphereRequest): readonly SphereRow[] {
    if (!source) throw this.noSpheres(countLocation);
    const key = "file" in source ? source.file : source;
    const byCount = this.lists.get(key) ?? new Map<number, readonly SphereRow[]>();
    this.lists.set(key, byCount);
    const known = byCount.get(count);
    if (known) return known;
    const text = "file" in source ? this.files.readText(source.file, source.from) : source.source;
    const { rows, surplus } = this.read(text, count || Infinity);
    if (rows.length === 0)
      throw this.noSpheres("file" in source ? { file: source.file } : { file: text.name, line: source.line });
    this.checkCount(count, rows.length + surplus, countLocation);
    byCount.set(count, rows);
    return rows;
  }

  private read(source: SourceText, count: number): { rows: SphereRow[]; surplus: number } {
    const findings = new Findings();
    const warn = firstOnly(this.warn);
    const columns = this.version === 4 ? 3 : 4;
    const rows: SphereRow[] = [];
    const headings: TableRow[] = [];
    const body: TableRow[] = [];
    let seen = 0;
    for (const row of tableRows(withCommasOnly(source), columns)) {
      const isText = (): boolean => (!startsWithNumber(row.text) || seen === 0) && isHeading(row, columns);
      if (row.fields.length === 0 || ((seen === 0 || seen >= count) && isText())) {
        if (seen === 0) headings.push(row);
      } else if (++seen <= count) body.push(row);
    }
    warnOfNumberedHeader(body, source.name, warn);
    const inOrder = sphereColumns(source.name, headings, body, this.version, warn);
    for (const row of body)
      findings.attempt(() => rows.push(this.sphere(inOrder(row), source.name, rows[0], warn)));
    findings.refuseIfFailed();
    return { rows, surplus: seen - rows.length };
  }

  private sphere(row: TableRow, file: string, first: SphereRow | undefined, warn: Warn): SphereRow {
    const location = { file, line: row.line };
    if (this.version === 4) return sphereRow4(row, location, warn);
    const sphere = sphereRow23(row, location, warn);
    if (this.version === 3) return sphere;
    if (sphere.tMatrixFile === undefined) return likeFirst(sphere, first ?? sphere, warn);
    throw needsVersion3("A particle from a T-matrix file", location);
  }

  private checkCount(count: number, found: number, location: SourceLocation): void {
    if (count === 0 || count === found) return;
    const cause = `number_spheres is ${count}, but the list has ${found}`;
    if (found > count) {
      const remedy = "Raise number_spheres to use them all, or delete the rest.";
      this.warn({
        code: "surplus-rows",
        cause: `${cause}; those beyond the count are not used.`,
        remedy,
        location,
      });
      return;
    }
    const missing: Diagnostic = {
      code: "missing-rows",
      cause: `${cause}${this.version === 4 ? "" : ", and only those are used"}.`,
      remedy: "Add the missing spheres, or lower number_spheres.",
      location,
    };
    if (this.version === 4) throw new Refusal(missing);
    this.warn(missing);
  }

  private noSpheres(location: SourceLocation): Refusal {
    const [inline, file] =
      this.version === 4
        ? ["sphere_data", "sphere_data_input_file"]
        : ["sphere_sizes_and_positions", "sphere_position_file"];
    const remedy = `List them below ${inline}, or in the file named by ${file}.`;
    return new Refusal({ code: "missing-rows", cause: "There are no spheres.", remedy, location });
  }
}

export function needsVersion3(feature: string, location: SourceLocation | undefined): Refusal {
  const remedy = "Run the deck with --dialect mstm3, or with no --dialect.";
  return new Refusal({
    code: "unsupported-keyword",
    cause: `${feature} is not part of MSTM 2.2.`,
    remedy,
    location,
  });
}
