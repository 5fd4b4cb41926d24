import type { ScaledSeries } from "../math/bessel.js";
import { powerOfTwo } from "../math/power-of-two.js";

/**
 * The scalar coefficients βᵐ_νn / 2^sizes[ν + n] of a shift along z, as sums of Gaunt's integrals g times the radial
 * functions of the orders p = ν − n + 2q. It takes a time of the fourth power of the order, and holds its digits at
 * any order: g is known in closed form at m = n, and grows from there towards m = 0 by
 *
 *     λ₋(ν) λ₋(n) gᵐ⁻¹ = [ν(ν+1) + n(n+1) − p(p+1) − 2m²] gᵐ − λ₊(ν) λ₊(n) gᵐ⁺¹
 *
 * @returns A plane for each m = 0 … narrow, interleaved, with entry (ν, n) for n ≤ ν at n · (wide + 1) + ν.
 */
export function gauntPlanes(
  radial: ScaledSeries,
  sizes: Int32Array,
  narrow: number,
  wide: number,
): Float64Array[] {
  const planes = Array.from({ length: narrow + 1 }, () => new Float64Array(2 * (narrow + 1) * (wide + 1)));
  const [current, previous, levels, re, im] = Array.from({ length: 5 }, () => new Float64Array(narrow + 1));
  for (let n = 0; n <= narrow; n++) {
    let first = (n % 2 === 0 ? 1 : -1) / Math.sqrt(2 * n + 1);
    for (let nu = n; nu <= wide; nu++) {
      const gap = nu - n;
      for (let q = 0, weight = first * Math.sqrt(2 * nu + 1); q <= n; q++) {
        const p = gap + 2 * q;
        const factor = (2 * p + 1) * powerOfTwo(radial.exponents[p] - sizes[nu + n]);
        re[q] = factor * radial.mantissas[2 * p];
        im[q] = factor * radial.mantissas[2 * p + 1];
        levels[q] = nu * (nu + 1) + n * (n + 1) - p * (p + 1);
        current[q] = weight;
        previous[q] = 0;
        weight *= ((2 * (gap + q) + 1) * (n - q)) / ((2 * (nu + q) + 3) * (q + 1));
      }
      first *= (Math.sqrt((nu + n + 1) / (gap + 1)) * (2 * gap + 1)) / (2 * nu + 3);
      for (let m = n, raise = 0; m >= 0; m--) {
        const lower = Math.sqrt((nu + m) * (nu - m + 1) * (n + m) * (n - m + 1));
        let sumRe = 0;
        let sumIm = 0;
        for (let q = 0; q <= n; q++) {
          const g = current[q];
          sumRe += g * re[q];
          sumIm += g * im[q];
          current[q] = ((levels[q] - 2 * m * m) * g - raise * previous[q]) / lower;
          previous[q] = g;
        }
        planes[m][2 * (n * (wide + 1) + nu)] = sumRe;
        planes[m][2 * (n * (wide + 1) + nu) + 1] = sumIm;
        raise = lower;
      }
    }
  }
  return planes;
}
