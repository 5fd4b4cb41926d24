import { harmonicCount, modeCount, modeIndex } from "../../waves/modes.js";
import type { Site } from "../../waves/site.js";
import { type Mode, modesOfDegree } from "../../waves/t-matrix.js";

/** The modes of an order, sorted by m, and the balance in which the blocks are computed. */
export class DegreeOrder {
  readonly modes: readonly Mode[];
  /** The `modeIndex` of each. */
  readonly places: Int32Array;
  /** Where the modes of each m start, for m = −order … order + 1. */
  private readonly starts: Int32Array;
  /** The mirror y → −y takes mode i to signs[i] times mode partners[i]. */
  readonly partners: Int32Array;
  readonly signs: Float64Array;
  readonly order: number;
  readonly exponents: Int32Array;

  constructor({ order, exponents }: Pick<Site, "order" | "exponents">) {
    this.order = order;
    this.exponents = exponents;
    const degrees = Array.from({ length: 2 * order + 1 }, (_, at) => modesOfDegree(at - order, order));
    this.modes = degrees.flat();
    this.starts = new Int32Array(2 * order + 2);
    for (const [at, { length }] of degrees.entries()) this.starts[at + 1] = this.starts[at] + length;
    this.places = Int32Array.from(this.modes, ({ type, n, m }) => modeIndex(type, n, m, order));
    this.partners = Int32Array.from(this.modes, ({ m }, i) => i - this.start(m) + this.start(-m));
    this.signs = Float64Array.from(this.modes, ({ m, type }) => ((m + type) % 2 === 0 ? 1 : -1));
  }

  start(m: number): number {
    return this.starts[m + this.order];
  }

  count(m: number): number {
    return this.start(m + 1) - this.start(m);
  }
}

/**
 * How the coupling through the layers is stored for a target that lies along +x from its source. The mirror y → −y
 * leaves it unchanged, so only the rows with m ≥ 0 are kept; on one vertical line, only those of the column's own m.
 */
export class HalfBlock {
  /** For each column: its first row, and where its entries start. Both count in `DegreeOrder`. */
  readonly firstRows: Int32Array;
  readonly offsets: Int32Array;
  readonly size: number;

  constructor(
    readonly rows: DegreeOrder,
    readonly columns: DegreeOrder,
    readonly axial: boolean,
  ) {
    const count = modeCount(columns.order);
    this.firstRows = new Int32Array(count);
    this.offsets = new Int32Array(count + 1);
    for (const [column, { m }] of columns.modes.entries()) {
      const shared = m >= 0 && m <= rows.order;
      this.firstRows[column] = rows.start(axial && shared ? m : 0);
      const length = axial ? (shared ? rows.count(m) : 0) : harmonicCount(rows.order) + rows.order;
      this.offsets[column + 1] = this.offsets[column] + length;
    }
    this.size = this.offsets[count];
  }

  /** The pairs of degrees, of row and of column, that have entries. */
  degrees(): [m: number, k: number][] {
    const pairs: [number, number][] = [];
    for (let m = 0; m <= this.rows.order; m++) {
      for (let k = -this.columns.order; k <= this.columns.order; k++)
        if (!this.axial || k === m) pairs.push([m, k]);
    }
    return pairs;
  }
}
