// The functions of ../regular-part.ts and ../spheroid-integrals.ts, which give the formulas, in double-double
// arithmetic. Above |s|x ≈ 35 what remains of the integrands still cancels too much for doubles.
import * as dd from "../../../math/double-double.js";
import * as precise from "../../../math/double-double-complex.js";
import { pairIndex } from "../regular-part.js";
import { lowerIntegrand } from "../spheroid-integrals.js";
import type { Wave } from "../wave-classes.js";
import type { PreciseNode } from "./nodes.js";
import type { AngularTables, RadialTables } from "./tables.js";
import type { Workspace } from "./workspace.js";

/** The series ends after three terms in a row that are this small beside the largest. */
const NEGLIGIBLE = 1e-34;

const ONE = precise.of({ re: 1, im: 0 });
const ZERO = dd.of(0);

const ratio = (a: number, b: number): dd.DoubleDouble => dd.div(dd.of(a), dd.of(b));

function derivativeTable(n: number): dd.DoubleDouble[][] {
  const table = [[dd.of(1)]];
  for (let b = 0; b < n - 1; b++) {
    const u = (r: number, factor: number): dd.DoubleDouble => dd.scale(table[b][r] ?? ZERO, factor);
    const next = (r: number): dd.DoubleDouble =>
      dd.add(dd.sub(u(r, 2 * n - 1 - 4 * r), u(r + 1, 2 * n - 1 - 2 * r)), u(r - 1, 2 * r));
    table.push(Array.from({ length: b + 2 }, (_, r) => next(r)));
  }
  return table;
}

function earlyTerm(
  q: number,
  u: readonly dd.DoubleDouble[],
  excess: precise.PreciseComplex,
): precise.PreciseComplex {
  let sum = { re: ZERO, im: ZERO };
  let binomial = dd.of(1);
  for (let j = q; j >= 0; j--) {
    sum = precise.add(precise.mul(sum, excess), { re: dd.mul(binomial, u[q - j] ?? ZERO), im: ZERO });
    binomial = dd.mul(binomial, ratio(j, q - j + 1));
  }
  return sum;
}

function lateTerm(q: number, n: number, k: number, square: precise.PreciseComplex): precise.PreciseComplex {
  let sum = ONE;
  for (let i = 0; i < q; i++) {
    const step = ratio((i + 1) * (2 * i + 1 - 2 * n), (q - i) * (2 * k + 2 * q - 2 * i + 1));
    sum = precise.add(ONE, precise.scale(precise.mul(sum, square), step));
  }
  return sum;
}

function seriesOf(
  n: number,
  k: number,
  s: precise.PreciseComplex,
  largest: number,
  u: readonly dd.DoubleDouble[][],
): precise.PreciseComplex[] {
  const square = precise.mul(s, s);
  const excess = precise.sub(square, ONE);
  const first = (n - k) / 2 - 1;
  let factor = precise.scale(s, dd.of(-1));
  for (let j = 0; j < k; j++) factor = precise.mul(factor, s);
  for (let q = 1; q <= first; q++) factor = precise.scale(factor, ratio(-1, 2 * q));

  const series: precise.PreciseComplex[] = [];
  let peak = 0;
  for (let q = first, small = 0; small < 3; q++) {
    if (q >= n - k) factor = precise.scale(factor, ratio(1, q === n - k ? 2 * k + 1 : 2 * q - 1 - 2 * n));
    const term = precise.mul(
      factor,
      q < n - k ? earlyTerm(q, u[n - k - q - 1], excess) : lateTerm(q, n, k, square),
    );
    series.push(term);
    const size = Math.abs(term.re.hi) + Math.abs(term.im.hi);
    peak = Math.max(peak, size);
    small = q < n - k || size > NEGLIGIBLE * peak ? 0 : small + 1;
    factor = precise.scale(factor, dd.scale(ratio(largest, -2 * (q + 1)), largest));
  }
  return series;
}

/** The integrals with χₙ for n ≥ k + 2, on a spheroid centred on the origin. */
export class PreciseSpheroidIntegrals {
  /** Wₙₖ, as two vectors for each `pairIndex`. */
  readonly #parts: number;
  readonly #one: number;
  readonly #scratch: number;

  /** How many vectors of the workspace it takes. */
  static vectorsFor(top: number): number {
    return 2 * pairIndex(top, top) + 12;
  }

  /** The tables reach the order `top`. */
  constructor(
    private readonly space: Workspace,
    nodes: readonly PreciseNode[],
    s: precise.PreciseComplex,
    top: number,
    [outer, inner]: readonly RadialTables[],
  ) {
    this.#parts = space.vectors(2 * pairIndex(top, top) + 2);
    this.#one = space.vectorOf(nodes.map(() => dd.of(1)));
    this.#scratch = space.vectors(2);
    for (let n = 0; n <= top; n++) {
      for (let k = n; k >= Math.max(0, n - 2); k -= 2) {
        for (const part of [0, 1]) {
          const chi = outer.value + (2 * n + 1) * space.bytes;
          space.setProduct(this.#at(pairIndex(n, k), part), chi, inner.value + (2 * k + part) * space.bytes);
        }
      }
    }
    this.#setLastRow(nodes, s, top);
    const inverse = precise.inverse(s);
    for (let k = top - 5; k >= 0; k--) {
      for (let n = k + 4; n < top; n += 2)
        this.#recur(n, k, precise.scale(inverse, ratio(2 * k + 3, 2 * n + 1)));
    }
  }

  #at(pair: number, part: number): number {
    return this.#parts + (2 * pair + part) * this.space.bytes;
  }

  #setLastRow(nodes: readonly PreciseNode[], s: precise.PreciseComplex, top: number): void {
    const { space } = this;
    const largest = Math.max(...nodes.map(({ r }) => r.hi));
    const u = derivativeTable(top);
    const inverses = space.vectorOf(nodes.map(({ r }) => dd.div(dd.of(1), r)));
    const squares = space.vectorOf(
      nodes.map(({ r }) => dd.div(dd.mul(r, r), dd.scale(dd.of(largest), largest))),
    );
    for (let k = top - 4; k >= 0; k -= 2) {
      let [power, spare] = [this.#scratch, this.#scratch + space.bytes];
      space.setProduct(power, inverses, this.#one);
      for (const { re, im } of seriesOf(top, k, s, largest, u)) {
        space.addProduct(this.#at(pairIndex(top, k), 0), power, this.#one, re);
        space.addProduct(this.#at(pairIndex(top, k), 1), power, this.#one, im);
        space.setProduct(spare, power, squares);
        [power, spare] = [spare, power];
      }
    }
  }

  #recur(n: number, k: number, { re, im }: precise.PreciseComplex): void {
    for (const part of [0, 1]) {
      const add = (pair: number, from: number, factor: dd.DoubleDouble): void =>
        this.space.addProduct(this.#at(pairIndex(n, k), part), this.#at(pair, from), this.#one, factor);
      add(pairIndex(n, k + 2), part, dd.of(-1));
      for (const pair of [pairIndex(n + 1, k + 1), pairIndex(n - 1, k + 1)]) {
        add(pair, part, re);
        add(pair, 1 - part, dd.scale(im, 2 * part - 1));
      }
    }
  }

  /** @param weights The vector of the rule's weights times x′. */
  integral(row: Wave, column: Wave, angular: AngularTables, weights: number): precise.PreciseComplex {
    const { space } = this;
    const { alike, terms, divisor } = lowerIntegrand(row, column);
    const [u, v] = [this.#scratch, this.#scratch + space.bytes];
    let sum = { re: ZERO, im: ZERO };
    const sides = alike ? (["first", "second"] as const) : (["first"] as const);
    for (const side of sides) {
      const [ofRow, ofColumn] =
        side === "second"
          ? (["tau", "d"] as const)
          : alike
            ? (["d", "tau"] as const)
            : (["pi", "d"] as const);
      space.setProduct(v, angular.at(ofRow, row.n), angular.at(ofColumn, column.n));
      space.setProduct(u, v, weights);
      for (const term of terms) {
        const part = space.dot(u, this.#at(term.pair, 0), this.#at(term.pair, 1));
        sum = precise.add(sum, precise.scale(part, dd.of(term[side])));
      }
    }
    return precise.scale(sum, ratio(1, divisor));
  }
}
