// Below the diagonal, the integrands of Q hold large negative powers of x. On a spheroid those integrate to
// exactly zero, so leaving them out changes nothing but the loss of digits (Somerville, Auguié & Le Ru).
// Wₙₖ = F⁺ₙₖ/x stands for χₙψₖ, and the recurrences of the Riccati–Bessel functions give the products with
// derivatives and with 1/x² from its neighbours.
import { abs, type Complex } from "../../math/complex.js";
import { MAGNETIC } from "../../waves/modes.js";
import type { AngularTables } from "./angular-functions.js";
import type { LowerIntegrals } from "./null-field-matrices.js";
import type { RadialTables } from "./radial-functions.js";
import { pairIndex, RegularParts } from "./regular-part.js";
import type { SurfaceNodes } from "./surface-nodes.js";
import type { Wave } from "./wave-classes.js";

/** The series for F⁺ cancels unless its order is above this multiple of |s|x. */
const SERIES_MARGIN = 1.1;

/** The order at which the series for F⁺ is summed. */
export function seriesOrder(s: Complex, largest: number, highestOrder: number): number {
  return Math.max(highestOrder + 1, Math.ceil(SERIES_MARGIN * Math.max(1, abs(s)) * largest));
}

/** The part with χₙ of an integrand of `integrands.ts`, for n ≥ k + 2: Σ (first · u + second · v) W/divisor. */
export interface LowerIntegrand {
  /** If so, u = dₙτₖ and v = τₙdₖ. Otherwise u = πₙdₖ, and there is no v. */
  readonly alike: boolean;
  /** W is that of `pair`, from `pairIndex`. All numbers are whole, and so exact. */
  readonly terms: readonly { readonly pair: number; readonly first: number; readonly second: number }[];
  readonly divisor: number;
}

/**
 * With W±± for W at (n ± 1, k ± 1), the two brackets of Q^NN are U and V:
 *
 *     (2n + 1)(2k + 1) U = (n + k + 1)[(k + 1) W₋₋ + k W₊₊] + (k − n)[k W₋₊ + (k + 1) W₊₋]
 *     (2n + 1)(2k + 1) V = (n + k + 1)[(n + 1) W₋₋ + n W₊₊] + (n − k)[(n + 1) W₋₊ + n W₊₋]
 *
 * and the derivatives in Q^MN and Q^NM follow from (2l + 1) f′ₗ = (l + 1) fₗ₋₁ − l fₗ₊₁.
 */
export function lowerIntegrand({ type, n }: Wave, column: Wave): LowerIntegrand {
  const k = column.n;
  const alike = type === column.type;
  const term = (dn: number, dk: number, first: number, second = 0): LowerIntegrand["terms"][number] => ({
    pair: pairIndex(n + dn, k + dk),
    first,
    second,
  });
  if (!alike) {
    return type === MAGNETIC
      ? { alike, terms: [term(0, -1, k + 1), term(0, 1, -k)], divisor: 2 * k + 1 }
      : { alike, terms: [term(-1, 0, -n - 1), term(1, 0, n)], divisor: 2 * n + 1 };
  }
  const ln = n * (n + 1);
  const lk = k * (k + 1);
  if (type === MAGNETIC) return { alike, terms: [term(0, 0, ln, -lk)], divisor: 1 };
  const sum = n + k + 1;
  const gap = k - n;
  const terms = [
    term(-1, -1, ln * sum * (k + 1), -lk * sum * (n + 1)),
    term(1, 1, ln * sum * k, -lk * sum * n),
    term(-1, 1, ln * gap * k, lk * gap * (n + 1)),
    term(1, -1, ln * gap * (k + 1), lk * gap * n),
  ];
  return { alike, terms, divisor: (2 * n + 1) * (2 * k + 1) };
}

/** The integrals with χₙ for n ≥ k + 2, on a spheroid centred on the origin. */
export class SpheroidIntegrals implements LowerIntegrals {
  readonly #count: number;
  /** W, times the rule's weights and x′. */
  readonly #re: Float64Array;
  readonly #im: Float64Array;

  /** The tables reach the order `top`. */
  constructor(s: Complex, nodes: SurfaceNodes, top: number, [outer, inner]: readonly RadialTables[]) {
    const { count, r, slope, sin } = nodes;
    const [re, im] = new RegularParts(s, r, top, outer, inner).values;
    const weights = nodes.weights.map((weight, j) => weight * sin[j] * slope[j]);
    for (let at = 0; at < re.length; ) {
      for (let j = 0; j < count; j++, at++) {
        re[at] *= weights[j];
        im[at] *= weights[j];
      }
    }
    this.#count = count;
    this.#re = re;
    this.#im = im;
  }

  /** The terms are taken two at a time, since the loop is bound by its reading of the angular functions. */
  integrate(row: Wave, column: Wave, { d, pi, tau }: AngularTables, sums: Float64Array, at: number): void {
    const { alike, terms, divisor } = lowerIntegrand(row, column);
    const count = this.#count;
    const re = this.#re;
    const im = this.#im;
    let sumRe = 0;
    let sumIm = 0;
    for (let i = 0; i < terms.length; i += 2) {
      const { pair, first, second } = terms[i];
      const next = i + 1 < terms.length ? terms[i + 1] : { pair, first: 0, second: 0 };
      const { first: nextFirst, second: nextSecond } = next;
      const toNext = (next.pair - pair) * count;
      const toColumn = (column.n - row.n) * count;
      for (let a = row.n * count, end = a + count, w = pair * count; a < end; a++, w++) {
        const u = alike ? d[a] * tau[a + toColumn] : pi[a] * d[a + toColumn];
        const v = alike ? tau[a] * d[a + toColumn] : 0;
        const weight = first * u + second * v;
        const nextWeight = nextFirst * u + nextSecond * v;
        sumRe += weight * re[w] + nextWeight * re[w + toNext];
        sumIm += weight * im[w] + nextWeight * im[w + toNext];
      }
    }
    sums[at] = sumRe / divisor;
    sums[at + 1] = sumIm / divisor;
  }
}
