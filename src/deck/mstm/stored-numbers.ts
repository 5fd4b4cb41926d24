import { Refusal } from "../../config/diagnostic.js";
import type { ScattererPowers } from "../../config/efficiencies.js";
import { efficiencyFactor } from "../../writers/mstm/efficiencies.js";
import { quoted } from "../did-you-mean.js";
import { fortranNumber } from "../fortran-number.js";
import type { SourceText } from "../input-files.js";
import { isHeading } from "../number-table.js";
import { type TableRow, tableRows } from "../table-rows.js";
import type { Cluster } from "./cluster.js";
import { isUsable } from "./values.js";

/** Headings keep five digits; this allows for their rounding. */
const HEADING_PRECISION = 1e-4;

export function agrees(stored: number, own: number): boolean {
  return Math.abs(stored - own) <= HEADING_PRECISION * Math.abs(own) + 1e-12;
}

/** Reads, line by line, a file that MSTM or this program wrote. */
export class StoredNumbers {
  private readonly rows: Iterator<TableRow>;
  private line = 0;

  /** @param remedy How to make the file again. */
  constructor(
    private readonly source: SourceText,
    private readonly remedy: string,
  ) {
    this.rows = tableRows(source, 1);
  }

  fault(cause: string): Refusal {
    const location = { file: this.source.name, line: Math.max(1, this.line) };
    return new Refusal({ code: "bad-stored-file", cause, remedy: this.remedy, location });
  }

  private nextRow(): TableRow | undefined {
    for (let next = this.rows.next(); !next.done; next = this.rows.next()) {
      const row = next.value;
      if (row.fields.length === 0 || (this.line === 0 && isHeading(row, 1))) continue;
      this.line = row.line;
      return row;
    }
    return undefined;
  }

  /** The `count` numbers of the next line, of which the first must be `labels`. */
  read(count: number, what: string, labels: readonly number[] = []): number[] {
    const row = this.nextRow();
    if (!row) throw this.fault(`The file ends where ${what} should follow.`);
    const numbers = row.fields.map(fortranNumber);
    const isRight =
      numbers.length === count &&
      numbers.every(isUsable) &&
      labels.every((label, at) => numbers[at] === label);
    if (isRight) return numbers as number[];
    throw this.fault(`The file has ${quoted(row.text)} where ${what} should be.`);
  }

  get isAtEnd(): boolean {
    return this.nextRow() === undefined;
  }
}

/** Turns a sphere's stored Qext, Qabs and Qsca into areas. */
export function setPowers(
  powers: ScattererPowers,
  index: number,
  efficiencies: readonly number[],
  { target, scatterers }: Cluster,
): void {
  const factor = efficiencyFactor(target, scatterers[index].radius);
  powers.extinction[index] = efficiencies[0] / factor;
  powers.absorption[index] = efficiencies[1] / factor;
  powers.scattering[index] = efficiencies[2] / factor;
}
