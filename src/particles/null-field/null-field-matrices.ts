import type { Backend } from "../../linalg/backend.js";
import { block, type ComplexMatrix, type RealMatrix, zeros } from "../../linalg/matrix.js";
import { type Complex, complex, div, I, mul, ONE, sub } from "../../math/complex.js";
import { MAGNETIC } from "../../waves/modes.js";
import { type AngularTables, angularTables, fillAngularTables } from "./angular-functions.js";
import {
  type Factor,
  INTEGRANDS,
  type Integrand,
  multiplierOf,
  normalisation,
  placesOfType,
} from "./integrands.js";
import { type Planes, planes, type RadialTables } from "./radial-functions.js";
import type { SurfaceNodes } from "./surface-nodes.js";
import { type Wave, waveClasses } from "./wave-classes.js";

/** The transposes of P and Q for one class of waves. */
export interface ClassMatrices {
  readonly waves: readonly Wave[];
  readonly p: ComplexMatrix;
  readonly q: ComplexMatrix;
}

/** Another way to the integrals with χₙ, for a row whose order is 2 or more above the column's. */
export interface LowerIntegrals {
  /** Writes one to `sums[at]`, interleaved. */
  integrate(row: Wave, column: Wave, angular: AngularTables, sums: Float64Array, at: number): void;
}

type FactorTables = Record<Factor["radial"], Planes>;

const MINUS_I = complex(0, -1);

function weighted(source: Planes, weights: Float64Array): Planes {
  const target = planes(source[0].length);
  for (const part of [0, 1]) {
    const from = source[part];
    const to = target[part];
    for (let at = 0; at < from.length; ) {
      for (let j = 0; j < weights.length; j++, at++) to[at] = from[at] * weights[j];
    }
  }
  return target;
}

function multiplied([re, im]: Planes, factor: Complex): Planes {
  const [productRe, productIm] = planes(re.length);
  for (let at = 0; at < re.length; at++) {
    productRe[at] = factor.re * re[at] - factor.im * im[at];
    productIm[at] = factor.re * im[at] + factor.im * re[at];
  }
  return [productRe, productIm];
}

/** Numbered arrays of working space, which grow as needed; for `Engine.keep`. */
export function workingSpace(): (slot: number, length: number) => Float64Array {
  const slots: Float64Array[] = [];
  return (slot, length) => {
    if (!(slots[slot]?.length >= length)) slots[slot] = new Float64Array(2 * length);
    return slots[slot];
  };
}

/** P and Q of `integrands.ts` in double precision, each integral as a real matrix product over the nodes. */
export class NullFieldMatrices {
  readonly #outer: RadialTables;
  readonly #inner: RadialTables;
  readonly #rows: FactorTables;
  readonly #columns: FactorTables;
  readonly #angular: AngularTables;
  readonly #lower: LowerIntegrals | undefined;
  /** s − 1/s */
  readonly #contrast: Complex;
  readonly #iOverS: Complex;
  readonly #normalisations: Float64Array;
  /** A diagonal entry with ψₙ(x) for ξₙ(x), and then with χₙ(x). */
  readonly #entry = new Float64Array(4);

  constructor(
    s: Complex,
    private readonly nodes: SurfaceNodes,
    highestOrder: number,
    /** Of ξₙ(x) and ψₙ(sx), to one order more at least. */
    [outer, inner]: readonly RadialTables[],
    private readonly backend: Backend,
    private readonly space: ReturnType<typeof workingSpace>,
    lower?: LowerIntegrals,
  ) {
    const { r, slope, sin, weights, count } = nodes;
    this.#outer = outer;
    this.#inner = inner;
    const sloped = weights.map((weight, j) => weight * sin[j] * slope[j]);
    this.#rows = {
      value: weighted(this.#outer.value, sloped),
      slope: weighted(this.#outer.slope, sloped),
      reduced: weighted(
        this.#outer.value,
        sloped.map((weight, j) => weight / (r[j] * r[j])),
      ),
    };
    this.#columns = { ...this.#inner, reduced: multiplied(this.#inner.value, div(ONE, s)) };
    this.#angular = angularTables(highestOrder, count);
    this.#lower = lower;
    this.#contrast = div(mul(sub(s, ONE), complex(s.re + 1, s.im)), s);
    this.#iOverS = div(I, s);
    this.#normalisations = new Float64Array(highestOrder + 1).map((_, n) => normalisation(n));
  }

  of(m: number, order: number, mirrored: boolean): ClassMatrices[] {
    fillAngularTables(this.#angular, m, order, this.nodes);
    return waveClasses(m, order, mirrored).map((waves) => {
      const size = waves.length;
      const both = zeros(size, 2 * size);
      const matrices = { waves, p: block(both, 0, 0, size, size), q: block(both, 0, size, size, size) };
      const places = [placesOfType(waves, 0), placesOfType(waves, 1)];
      for (const integrand of INTEGRANDS) {
        if (m === 0 && integrand.rowType !== integrand.columnType) continue;
        this.#integrate(matrices, integrand, places[integrand.rowType], places[integrand.columnType]);
      }
      for (let i = 0; i < waves.length; i++) this.#setDiagonal(matrices, i);
      return matrices;
    });
  }

  /** Two columns for each wave, one for either plane of the radial tables, with the factors end to end. */
  #factors(
    slot: number,
    factors: readonly Factor[],
    tables: FactorTables,
    waves: readonly Wave[],
    places: readonly number[],
  ): RealMatrix {
    const { count } = this.nodes;
    const depth = factors.length * count;
    const values = this.space(slot, 2 * places.length * depth);
    for (let f = 0; f < factors.length; f++) {
      const angular = this.#angular[factors[f].angular];
      const [first, second] = tables[factors[f].radial];
      for (let i = 0; i < places.length; i++) {
        const { n } = waves[places[i]];
        const multiplier = multiplierOf(factors[f], n);
        for (let at = n * count, end = at + count, to = 2 * i * depth + f * count; at < end; at++, to++) {
          const weight = multiplier * angular[at];
          values[to] = weight * first[at];
          values[to + depth] = weight * second[at];
        }
      }
    }
    return { rows: depth, columns: 2 * places.length, stride: depth, values };
  }

  #integrate({ waves, p, q }: ClassMatrices, integrand: Integrand, rows: number[], columns: number[]): void {
    if (rows.length === 0 || columns.length === 0) return;
    const height = 2 * columns.length;
    const sums = this.space(2, 2 * height * rows.length);
    this.backend.multiplyReal(
      { rows: height, columns: 2 * rows.length, stride: height, values: sums },
      this.#factors(0, integrand.column, this.#columns, waves, columns),
      this.#factors(1, integrand.row, this.#rows, waves, rows),
      { left: "transpose" },
    );

    const alike = integrand.rowType === integrand.columnType;
    const factorRe = alike ? -this.#contrast.im : this.#contrast.re;
    const factorIm = alike ? this.#contrast.re : this.#contrast.im;
    const lower = this.#lower;
    const normalisations = this.#normalisations;
    const regulars = p.data;
    const outgoings = q.data;
    for (let i = 0; i < rows.length; i++) {
      const row = waves[rows[i]];
      for (let j = 0; j < columns.length; j++) {
        const column = waves[columns[j]];
        const gap = alike ? (row.n - column.n) * (row.n + column.n + 1) : 1;
        if (gap === 0) continue;
        const regular = 2 * (i * height + j);
        const irregular = regular + height;
        if (row.n >= column.n + 2) lower?.integrate(row, column, this.#angular, sums, irregular);
        const size = (normalisations[row.n] * normalisations[column.n]) / gap;
        const re = sums[regular] - sums[irregular + 1];
        const im = sums[regular + 1] + sums[irregular];
        const to = 2 * (columns[j] + rows[i] * waves.length);
        regulars[to] = size * (factorRe * sums[regular] - factorIm * sums[regular + 1]);
        regulars[to + 1] = size * (factorRe * sums[regular + 1] + factorIm * sums[regular]);
        outgoings[to] = size * (factorRe * re - factorIm * im);
        outgoings[to + 1] = size * (factorRe * im + factorIm * re);
      }
    }
  }

  /**
   * Adds factor · Σ weights · f · g over the nodes to `#entry`, for both real planes of f and the complex g, which
   * are read at the given orders.
   */
  #addToEntry(
    factor: Complex,
    weights: Float64Array,
    f: Planes,
    fOrder: number,
    g: Planes,
    gOrder: number,
  ): void {
    const { count } = this.nodes;
    const psi = f[0];
    const chi = f[1];
    const gRe = g[0];
    const gIm = g[1];
    let regularRe = 0;
    let regularIm = 0;
    let irregularRe = 0;
    let irregularIm = 0;
    for (let j = 0, a = fOrder * count, b = gOrder * count; j < count; j++, a++, b++) {
      const re = weights[j] * gRe[b];
      const im = weights[j] * gIm[b];
      regularRe += psi[a] * re;
      regularIm += psi[a] * im;
      irregularRe += chi[a] * re;
      irregularIm += chi[a] * im;
    }
    const entry = this.#entry;
    entry[0] += factor.re * regularRe - factor.im * regularIm;
    entry[1] += factor.re * regularIm + factor.im * regularRe;
    entry[2] += factor.re * irregularRe - factor.im * irregularIm;
    entry[3] += factor.re * irregularIm + factor.im * irregularRe;
  }

  #setDiagonal({ waves, p, q }: ClassMatrices, i: number): void {
    const { type, n } = waves[i];
    const { count, sin, weights: rule } = this.nodes;
    const { d, pi, tau } = this.#angular;
    const outer = this.#outer;
    const inner = this.#inner;
    const weights = this.space(0, count);
    const entry = this.#entry;
    entry[0] = entry[1] = entry[2] = entry[3] = 0;
    for (let j = 0, at = n * count; j < count; j++, at++) {
      weights[j] = rule[j] * sin[j] * (pi[at] * pi[at] + tau[at] * tau[at]);
    }
    if (type === MAGNETIC) {
      this.#addToEntry(MINUS_I, weights, outer.value, n, inner.value, n + 1);
      this.#addToEntry(this.#iOverS, weights, outer.value, n + 1, inner.value, n);
    } else {
      this.#addToEntry(MINUS_I, weights, outer.slope, n, inner.value, n);
      this.#addToEntry(this.#iOverS, weights, outer.value, n, inner.slope, n);
      for (let j = 0, at = n * count; j < count; j++, at++) weights[j] = n * (n + 1) * d[at] * tau[at];
      this.#addToEntry(
        mul(MINUS_I, this.#contrast),
        weights,
        this.#rows.reduced,
        n,
        this.#columns.reduced,
        n,
      );
    }
    const size = this.#normalisations[n] ** 2;
    const at = 2 * i * (waves.length + 1);
    p.data[at] = size * entry[0];
    p.data[at + 1] = size * entry[1];
    q.data[at] = size * (entry[0] - entry[3]);
    q.data[at + 1] = size * (entry[1] + entry[2]);
  }
}
