import type { Backend } from "../../linalg/backend.js";
import { type ComplexMatrix, type RealMatrix, zeros } from "../../linalg/matrix.js";
import { type Complex, complex, div, mul, ONE, scale, setEntry, sub } from "../../math/complex.js";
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
import { outgoingTables, type Planes, planes, type RadialTables, regularTables } from "./radial-functions.js";
import type { SurfaceNodes } from "./surface-nodes.js";
import { type Wave, waveClasses } from "./wave-classes.js";

/** The transposes of P and Q for one class of waves. */
export interface ClassMatrices {
  readonly waves: readonly Wave[];
  readonly p: ComplexMatrix;
  readonly q: ComplexMatrix;
}

/** Replaces the integral with χₙ for a row whose order is 2 or more above the column's, by writing to `sums[at]`. */
export type LowerIntegral = (
  row: Wave,
  column: Wave,
  angular: AngularTables,
  sums: Float64Array,
  at: number,
) => void;

type FactorTables = Record<Factor["radial"], Planes>;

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

/** Working space for the factors and their products, which grows as needed; for `Engine.keep`. */
export function productSpace(): (slot: number, length: number) => Float64Array {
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
  readonly #lower: LowerIntegral | undefined;
  /** s − 1/s */
  readonly #contrast: Complex;
  readonly #normalisations: Float64Array;

  constructor(
    private readonly s: Complex,
    private readonly nodes: SurfaceNodes,
    highestOrder: number,
    private readonly backend: Backend,
    private readonly space: ReturnType<typeof productSpace>,
    lower?: LowerIntegral,
  ) {
    const { r, slope, sin, weights, count } = nodes;
    this.#outer = outgoingTables(r, highestOrder + 1);
    this.#inner = regularTables(s, r, highestOrder + 1);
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
    this.#normalisations = new Float64Array(highestOrder + 1).map((_, n) => normalisation(n));
  }

  of(m: number, order: number, mirrored: boolean): ClassMatrices[] {
    fillAngularTables(this.#angular, m, order, this.nodes);
    return waveClasses(m, order, mirrored).map((waves) => {
      const matrices = { waves, p: zeros(waves.length, waves.length), q: zeros(waves.length, waves.length) };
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
    for (let i = 0; i < rows.length; i++) {
      const row = waves[rows[i]];
      for (let j = 0; j < columns.length; j++) {
        const column = waves[columns[j]];
        const gap = alike ? (row.n - column.n) * (row.n + column.n + 1) : 1;
        if (gap === 0) continue;
        const regular = 2 * (i * height + j);
        const irregular = regular + height;
        if (this.#lower && row.n >= column.n + 2) this.#lower(row, column, this.#angular, sums, irregular);
        const size = (this.#normalisations[row.n] * this.#normalisations[column.n]) / gap;
        const re = sums[regular] - sums[irregular + 1];
        const im = sums[regular + 1] + sums[irregular];
        const to = 2 * (columns[j] + rows[i] * waves.length);
        p.data[to] = size * (factorRe * sums[regular] - factorIm * sums[regular + 1]);
        p.data[to + 1] = size * (factorRe * sums[regular + 1] + factorIm * sums[regular]);
        q.data[to] = size * (factorRe * re - factorIm * im);
        q.data[to + 1] = size * (factorRe * im + factorIm * re);
      }
    }
  }

  /** ⟨(πₙ² + τₙ²) f g⟩ for a real f and a complex g, which start at the given orders of their tables. */
  #diagonalSum(n: number, f: Float64Array, fOrder: number, [gRe, gIm]: Planes, gOrder: number): Complex {
    const { count, weights, sin } = this.nodes;
    const { pi, tau } = this.#angular;
    let re = 0;
    let im = 0;
    for (let j = 0, at = n * count; j < count; j++, at++) {
      const weight = weights[j] * sin[j] * (pi[at] * pi[at] + tau[at] * tau[at]) * f[fOrder * count + j];
      re += weight * gRe[gOrder * count + j];
      im += weight * gIm[gOrder * count + j];
    }
    return complex(re, im);
  }

  /** A diagonal entry, with ψₙ(x) for ξₙ(x) if `part` is 0, and with χₙ(x) if it is 1. */
  #diagonal({ type, n }: Wave, part: number): Complex {
    const { value, slope } = this.#inner;
    const outer = this.#outer.value[part];
    const factor = div(complex(0, -(this.#normalisations[n] ** 2)), this.s);
    if (type === MAGNETIC) {
      const first = mul(this.s, this.#diagonalSum(n, outer, n, value, n + 1));
      return mul(factor, sub(first, this.#diagonalSum(n, outer, n + 1, value, n)));
    }
    const { count } = this.nodes;
    const { d, tau } = this.#angular;
    const reduced = this.#rows.reduced[part];
    const [valueRe, valueIm] = value;
    let re = 0;
    let im = 0;
    for (let at = n * count; at < (n + 1) * count; at++) {
      re += d[at] * tau[at] * reduced[at] * valueRe[at];
      im += d[at] * tau[at] * reduced[at] * valueIm[at];
    }
    const first = mul(this.s, this.#diagonalSum(n, this.#outer.slope[part], n, value, n));
    const sloping = mul(scale(this.#contrast, -n * (n + 1)), complex(re, im));
    return mul(factor, sub(sub(first, this.#diagonalSum(n, outer, n, slope, n)), sloping));
  }

  #setDiagonal({ waves, p, q }: ClassMatrices, i: number): void {
    const regular = this.#diagonal(waves[i], 0);
    const irregular = this.#diagonal(waves[i], 1);
    setEntry(p.data, i * (waves.length + 1), regular);
    setEntry(q.data, i * (waves.length + 1), complex(regular.re - irregular.im, regular.im + irregular.re));
  }
}
