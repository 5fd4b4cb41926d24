// Below the diagonal, the integrands of Q hold large negative powers of x. On a spheroid those integrate to
// exactly zero, so leaving them out changes nothing but the loss of digits (Somerville, Auguié & Le Ru).
// Wₙₖ = F⁺ₙₖ/x stands for χₙψₖ, and the recurrences of the Riccati–Bessel functions give the products with
// derivatives and with 1/x² from its neighbours.
import type { Complex } from "../../math/complex.js";
import { MAGNETIC } from "../../waves/modes.js";
import type { AngularTables } from "./angular-functions.js";
import type { LowerIntegral } from "./null-field-matrices.js";
import type { RadialTables } from "./radial-functions.js";
import { RegularParts } from "./regular-part.js";
import type { SurfaceNodes } from "./surface-nodes.js";
import type { Wave } from "./wave-classes.js";

/** The series for F⁺ cancels unless its order is above this multiple of |s|x. */
const SERIES_MARGIN = 1.5;

/** The order at which the series for F⁺ is summed. */
export function seriesOrder(s: Complex, largest: number, highestOrder: number): number {
  return Math.max(highestOrder + 1, Math.ceil(SERIES_MARGIN * Math.max(1, Math.hypot(s.re, s.im)) * largest));
}

/** The integrals with χₙ for n ≥ k + 2, on a spheroid centred on the origin. The tables reach the order `top`. */
export function spheroidIntegrals(
  s: Complex,
  nodes: SurfaceNodes,
  top: number,
  [outer, inner]: readonly RadialTables[],
): LowerIntegral {
  const { count, r, slope, sin } = nodes;
  const parts = new RegularParts(s, r, top, outer, inner);
  const [re, im] = parts.values;
  const weights = nodes.weights.map((weight, j) => weight * sin[j] * slope[j]);

  /** ⟨x′ (Lₙ dₙ τₖ − Lₖ τₙ dₖ) Wₙₖ⟩ */
  function magnetic(n: number, k: number, { d, tau }: AngularTables, sums: Float64Array, at: number): void {
    let sumRe = 0;
    let sumIm = 0;
    const ln = n * (n + 1);
    const lk = k * (k + 1);
    for (let j = 0, a = n * count, b = k * count, w = parts.indexOf(n, k); j < count; j++, a++, b++, w++) {
      const weight = weights[j] * (ln * d[a] * tau[b] - lk * tau[a] * d[b]);
      sumRe += weight * re[w];
      sumIm += weight * im[w];
    }
    sums[at] = sumRe;
    sums[at + 1] = sumIm;
  }

  /**
   * ⟨x′ (Lₙ dₙ τₖ U − Lₖ τₙ dₖ V)⟩, where, with W±± for W at (n ± 1, k ± 1),
   *
   *     (2n + 1)(2k + 1) U = (n + k + 1)[(k + 1) W₋₋ + k W₊₊] + (k − n)[k W₋₊ + (k + 1) W₊₋]
   *     (2n + 1)(2k + 1) V = (n + k + 1)[(n + 1) W₋₋ + n W₊₊] + (n − k)[(n + 1) W₋₊ + n W₊₋]
   */
  function electric(n: number, k: number, { d, tau }: AngularTables, sums: Float64Array, at: number): void {
    const lowLow = parts.indexOf(n - 1, k - 1);
    const highHigh = parts.indexOf(n + 1, k + 1);
    const lowHigh = parts.indexOf(n - 1, k + 1);
    const highLow = parts.indexOf(n + 1, k - 1);
    const sum = n + k + 1;
    const gap = n - k;
    let sumRe = 0;
    let sumIm = 0;
    for (let j = 0, a = n * count, b = k * count; j < count; j++, a++, b++) {
      const u = weights[j] * n * d[a] * tau[b];
      const v = weights[j] * k * tau[a] * d[b];
      const onLowLow = sum * (n + 1) * (k + 1) * (u - v);
      const onHighHigh = sum * ((n + 1) * k * u - n * (k + 1) * v);
      const onLowHigh = -gap * (n + 1) * (k * u + (k + 1) * v);
      const onHighLow = -gap * (k + 1) * ((n + 1) * u + n * v);
      sumRe += onLowLow * re[lowLow + j] + onHighHigh * re[highHigh + j];
      sumRe += onLowHigh * re[lowHigh + j] + onHighLow * re[highLow + j];
      sumIm += onLowLow * im[lowLow + j] + onHighHigh * im[highHigh + j];
      sumIm += onLowHigh * im[lowHigh + j] + onHighLow * im[highLow + j];
    }
    sums[at] = sumRe / ((2 * n + 1) * (2 * k + 1));
    sums[at + 1] = sumIm / ((2 * n + 1) * (2 * k + 1));
  }

  /** ±⟨x′ πₙ dₖ ·⟩ of χψ′ or χ′ψ, by (2l + 1) f′ₗ = (l + 1) fₗ₋₁ − l fₗ₊₁. */
  function mixed(row: Wave, k: number, { d, pi }: AngularTables, sums: Float64Array, at: number): void {
    const { n } = row;
    const inner = row.type === MAGNETIC;
    const l = inner ? k : n;
    const low = inner ? parts.indexOf(n, k - 1) : parts.indexOf(n - 1, k);
    const high = inner ? parts.indexOf(n, k + 1) : parts.indexOf(n + 1, k);
    let sumRe = 0;
    let sumIm = 0;
    for (let j = 0, a = n * count, b = k * count; j < count; j++, a++, b++) {
      const weight = weights[j] * pi[a] * d[b];
      sumRe += weight * ((l + 1) * re[low + j] - l * re[high + j]);
      sumIm += weight * ((l + 1) * im[low + j] - l * im[high + j]);
    }
    const divisor = inner ? 2 * l + 1 : -2 * l - 1;
    sums[at] = sumRe / divisor;
    sums[at + 1] = sumIm / divisor;
  }

  return (row, column, angular, sums, at) => {
    if (row.type !== column.type) mixed(row, column.n, angular, sums, at);
    else if (row.type === MAGNETIC) magnetic(row.n, column.n, angular, sums, at);
    else electric(row.n, column.n, angular, sums, at);
  };
}
