import { Refusal, type SourceLocation, type Warn } from "../../config/diagnostic.js";
import { quoted } from "../did-you-mean.js";
import { fieldsOf, type TableRow } from "../table-rows.js";
import { type Unit, unitNamed } from "../units.js";
import { ASIDE, type Column, type Vocabulary } from "./column-name.js";

/** What a kind of table holds. */
export interface TableKind {
  readonly vocabulary: Vocabulary;
  /** The roles that each place may have in a file with no header. */
  readonly order: readonly (readonly string[])[];
  /** How many of those places such a file must fill. */
  readonly least: number;
  /** The roles that have a unit. */
  readonly measured: readonly string[];
  /** What to do about a header that is not understood. */
  readonly remedy: string;
}

/** What a spreadsheet puts in the column of labels, on a last row that is no record. */
const SUMMARY = /^(?:(?:grand |sub)?totals?|sum|mean|average):?$/i;

/** The names above a table's columns, one for each field of its rows. */
export class Header {
  /** Every name stands where a file with no header has it. */
  readonly isInOrder: boolean;

  constructor(
    readonly columns: readonly Column[],
    readonly location: SourceLocation,
    private readonly kind: TableKind,
    readonly isComment = false,
  ) {
    this.isInOrder = columns.every(({ role }, place) => kind.order[place]?.includes(role ?? "") ?? true);
  }

  refusal(cause: string, remedy = this.kind.remedy): Refusal {
    return new Refusal({ code: "wrong-columns", cause, remedy, location: this.location });
  }

  /** Such as `Column 2, "n",`. */
  describe(place: number): string {
    return `Column ${place + 1}, ${quoted(this.columns[place].text)},`;
  }

  /** The places with one of `roles`. An exact name puts loose ones out of the running. */
  places(...roles: string[]): number[] {
    const all = this.columns.flatMap(({ role }, place) => (roles.includes(role ?? "") ? [place] : []));
    const exact = all.filter((place) => !this.columns[place].isLoose);
    return exact.length > 0 ? exact : all;
  }

  /** The one place with one of `roles`. Of several, the first serves only in a header that is in order. */
  find(roles: readonly string[], warn: Warn): number | undefined {
    const [first, second] = this.places(...roles);
    if (second === undefined) return first;
    const cause = `${this.describe(first)} and ${this.describe(second).replace("C", "c")} could both be ${roles[0]}`;
    if (!this.isInOrder) throw this.refusal(`${cause}.`);
    const remedy = "If that is the wrong one, delete it.";
    warn({ code: "unused-value", cause: `${cause}; the first is used.`, remedy, location: this.location });
    return first;
  }

  /** As `find`. A header that is in order may end before the column. */
  require(roles: readonly string[], warn: Warn): number {
    const found = this.find(roles, warn);
    if (found !== undefined) return found;
    const usual = this.kind.order.findIndex((those) => those.includes(roles[0]));
    if (this.isInOrder && usual >= this.columns.length) return usual;
    throw this.missing(roles[0]);
  }

  /** The places whose names are not understood. */
  get unknown(): number[] {
    return this.columns.flatMap(({ role }, place) => (role === undefined ? [place] : []));
  }

  missing(role: string): Refusal {
    const [doubtful] = this.unknown;
    if (doubtful !== undefined)
      return this.refusal(`${this.describe(doubtful)} is not understood, and no other column is ${role}.`);
    const names = this.columns.map(({ text }) => quoted(text)).join(", ");
    return this.refusal(`None of the columns ${names} is ${role}.`);
  }

  /** The unit that the header gives a column, which must be one that `accepts` takes. */
  unit(place: number, accepts: (unit: Unit) => boolean, wanted: readonly string[]): Unit | undefined {
    const written = this.columns[place]?.unit;
    if (written === undefined) return undefined;
    const unit = unitNamed(written);
    if (unit && accepts(unit)) return unit;
    throw this.refusal(
      `${this.describe(place)} has the unit ${quoted(written)}, which is not understood there.`,
      `Give one of: ${wanted.join(", ")}.`,
    );
  }

  /** A pure number may have a remark in brackets, but no unit or factor. */
  refuseUnit(place: number): void {
    const written = this.columns[place]?.unit;
    if (written === undefined || !(unitNamed(written) || /[/%×*^]|\b(?!(?:19|20)\d\d\b)\d/.test(written)))
      return;
    throw this.refusal(
      `${this.describe(place)} has the unit or factor ${quoted(written)}, but must be a pure number.`,
      "Convert the column, and take that out of the header.",
    );
  }

  /** The fields of a row, one under each name. */
  fields(row: TableRow): readonly string[] {
    if (SUMMARY.test(row.fields[0])) {
      throw new Refusal({
        code: "bad-value",
        cause: `The row ${quoted(row.fields[0])} seems to sum up the others.`,
        remedy: "Delete it, or give it another label.",
        location: { file: this.location.file, line: row.line },
      });
    }
    const width = this.columns.length;
    const isPartlyNamed = this.isInOrder && row.fields.length > width && width < this.kind.least;
    if (row.fields.length === width || isPartlyNamed) return row.fields;
    const fields = fieldsOf(row, width, this.location.file);
    if (fields.length <= width || this.isInOrder || this.columns[width - 1].role === ASIDE) return fields;
    if (!/^[+\-.\d]/.test(fields[width])) return fields;
    throw new Refusal({
      code: "wrong-columns",
      cause: `This row has ${fields.length} values, but the header names ${width} columns.`,
      remedy: "Give every column a name, and every row one value under each.",
      location: { file: this.location.file, line: row.line },
    });
  }
}
