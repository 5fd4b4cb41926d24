// For even n + k, Fₙₖ = x χₙ(x) ψₖ(sx) is a series in x² that starts at the power k − n + 2. F⁺ is its part
// without negative powers (Somerville, Auguié & Le Ru).
import { type Complex, complex, div, mul, ONE, scale, sub } from "../../math/complex.js";
import { type Planes, planes, type RadialTables } from "./radial-functions.js";

/** The series ends after three terms in a row that are this small beside the largest. */
const NEGLIGIBLE = 1e-18;

/** u(r, b) for b = 0 … n − 1, by u(r, b + 1) = (2n − 1 − 4r) u(r, b) − (2n − 1 − 2r) u(r + 1, b) + 2r u(r − 1, b). */
function derivativeTable(n: number): Float64Array[] {
  const all = new Float64Array(n * (n + 2));
  const table = [all.subarray(0, n + 2)];
  table[0][0] = 1;
  for (let b = 0; b < n - 1; b++) {
    const u = table[b];
    const next = all.subarray((b + 1) * (n + 2), (b + 2) * (n + 2));
    for (let r = 0; r <= b + 1; r++) {
      next[r] = (2 * n - 1 - 4 * r) * u[r] - (2 * n - 1 - 2 * r) * u[r + 1] + (r > 0 ? 2 * r * u[r - 1] : 0);
    }
    table.push(next);
  }
  return table;
}

/** g_q = Σⱼ binom(q, j) (s² − 1)ʲ u(q − j, n − k − q − 1), for q < n − k. It does not cancel as s nears 1. */
function earlyTerm(q: number, u: Float64Array, excess: Complex): Complex {
  let re = 0;
  let im = 0;
  for (let j = q, binomial = 1; j >= 0; binomial *= j / (q - j + 1), j--) {
    const next = re * excess.re - im * excess.im + binomial * u[q - j];
    im = re * excess.im + im * excess.re;
    re = next;
  }
  return complex(re, im);
}

/** g_q/c_q = Σᵢ cᵢ/c_q, for q ≥ n − k, with cᵢ = cᵢ₊₁ s² (i + 1)(2i + 1 − 2n)/((q − i)(2k + 2q − 2i + 1)). */
function lateTerm(q: number, n: number, k: number, square: Complex): Complex {
  let re = 1;
  let im = 0;
  for (let i = 0; i < q; i++) {
    const ratio = ((i + 1) * (2 * i + 1 - 2 * n)) / ((q - i) * (2 * k + 2 * q - 2 * i + 1));
    const next = 1 + ratio * (re * square.re - im * square.im);
    im = ratio * (re * square.im + im * square.re);
    re = next;
  }
  return complex(re, im);
}

/**
 * The coefficients of F⁺ₙₖ in powers of (x/largest)², for k ≤ n − 4 and x ≤ largest:
 *
 *     F⁺ₙₖ = −sᵏ⁺¹ Σ (−½)^q/q! · g_q · x^(2q + k − n + 2),      over q ≥ (n − k)/2 − 1
 */
function seriesOf(n: number, k: number, s: Complex, largest: number, u: Float64Array[]): Complex[] {
  const square = mul(s, s);
  const excess = mul(sub(s, ONE), complex(s.re + 1, s.im));
  const first = (n - k) / 2 - 1;
  let power = scale(s, -1);
  for (let j = 0; j < k; j++) power = mul(power, s);
  let factor = 1;
  for (let q = 1; q <= first; q++) factor /= -2 * q;

  const series: Complex[] = [];
  let peak = 0;
  for (let q = first, small = 0; small < 3; q++) {
    if (q === n - k) factor /= 2 * k + 1;
    const g = q < n - k ? earlyTerm(q, u[n - k - q - 1], excess) : lateTerm(q, n, k, square);
    const term = mul(power, scale(g, factor));
    series.push(term);
    const size = Math.abs(term.re) + Math.abs(term.im);
    peak = Math.max(peak, size);
    small = q < n - k || size > NEGLIGIBLE * peak ? 0 : small + 1;
    factor *= (largest * largest) / (-2 * (q + 1));
    if (q >= n - k) factor /= 2 * q + 1 - 2 * n;
  }
  return series;
}

/** Numbers the pairs of orders with even n − k ≥ 0. */
export const pairIndex = (n: number, k: number): number => (((n + 1) * (n + 1)) >> 2) + (k >> 1);

/** F⁺ₙₖ/x at each node, for even n − k ≥ 0 and n ≤ top. */
export class RegularParts {
  readonly values: Planes;
  readonly #count: number;

  /** The tables must reach the order `top`. */
  constructor(s: Complex, x: Float64Array, top: number, outer: RadialTables, inner: RadialTables) {
    const count = x.length;
    this.#count = count;
    const length = this.indexOf(top, top) + count;
    this.values = planes(length);
    for (let n = 0; n <= top; n++) {
      for (let k = n; k >= Math.max(0, n - 2); k -= 2) this.#setProduct(n, k, outer.value[1], inner.value);
    }
    const u = derivativeTable(top);
    const largest = x.reduce((a, b) => Math.max(a, b));
    const squares = x.map((value) => (value / largest) ** 2);
    for (let k = top - 4; k >= 0; k -= 2) this.#setSum(top, k, seriesOf(top, k, s, largest, u), x, squares);
    const inverse = div(ONE, s);
    for (let k = top - 5; k >= 0; k--) {
      for (let n = k + 4; n < top; n += 2) this.#recur(n, k, scale(inverse, (2 * k + 3) / (2 * n + 1)));
    }
  }

  /** Where the nodes of (n, k) start. */
  indexOf(n: number, k: number): number {
    return pairIndex(n, k) * this.#count;
  }

  #setProduct(n: number, k: number, chi: Float64Array, [psiRe, psiIm]: Planes): void {
    const [re, im] = this.values;
    const count = this.#count;
    for (let j = 0, to = this.indexOf(n, k); j < count; j++, to++) {
      re[to] = chi[n * count + j] * psiRe[k * count + j];
      im[to] = chi[n * count + j] * psiIm[k * count + j];
    }
  }

  #setSum(n: number, k: number, series: Complex[], x: Float64Array, squares: Float64Array): void {
    const [re, im] = this.values;
    const start = this.indexOf(n, k);
    for (let p = series.length - 1; p >= 0; p--) {
      const term = series[p];
      for (let j = 0; j < x.length; j++) {
        re[start + j] = re[start + j] * squares[j] + term.re;
        im[start + j] = im[start + j] * squares[j] + term.im;
      }
    }
    for (let j = 0; j < x.length; j++) {
      re[start + j] /= x[j];
      im[start + j] /= x[j];
    }
  }

  /** F⁺ₙₖ = (2k + 3)/((2n + 1)s) · (F⁺ₙ₊₁,ₖ₊₁ + F⁺ₙ₋₁,ₖ₊₁) − F⁺ₙ,ₖ₊₂ */
  #recur(n: number, k: number, factor: Complex): void {
    const [re, im] = this.values;
    const to = this.indexOf(n, k);
    const above = this.indexOf(n + 1, k + 1);
    const below = this.indexOf(n - 1, k + 1);
    const beside = this.indexOf(n, k + 2);
    for (let j = 0; j < this.#count; j++) {
      const sumRe = re[above + j] + re[below + j];
      const sumIm = im[above + j] + im[below + j];
      re[to + j] = factor.re * sumRe - factor.im * sumIm - re[beside + j];
      im[to + j] = factor.re * sumIm + factor.im * sumRe - im[beside + j];
    }
  }
}
