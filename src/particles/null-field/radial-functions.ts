import { scaledSeries, sphericalBessel, sphericalHankel } from "../../math/bessel.js";
import { type Complex, ONE, scale } from "../../math/complex.js";
import { powerOfTwo } from "../../math/power-of-two.js";

/** Two real tables, at index n · nodes + node: real and imaginary parts, or ψₙ and χₙ. */
export type Planes = readonly [Float64Array, Float64Array];

export function planes(length: number): Planes {
  const both = new Float64Array(2 * length);
  return [both.subarray(0, length), both.subarray(length)];
}

/** Riccati–Bessel functions for n = 0 … order, and their derivatives by the argument for n ≥ 1. */
export interface RadialTables {
  readonly value: Planes;
  readonly slope: Planes;
}

/** z fₙ(z) and its derivative z fₙ₋₁ − n fₙ, at z = s x. */
function tabulate(
  spherical: typeof sphericalBessel,
  s: Complex,
  x: Float64Array,
  order: number,
): RadialTables {
  const count = x.length;
  const value = planes((order + 1) * count);
  const slope = planes((order + 1) * count);
  const [valueRe, valueIm] = value;
  const [slopeRe, slopeIm] = slope;
  const series = scaledSeries(order);
  const { mantissas, exponents } = series;
  for (let j = 0; j < count; j++) {
    const z = scale(s, x[j]);
    spherical(z, order, series);
    for (let n = 0, at = j; n <= order; n++, at += count) {
      const size = powerOfTwo(exponents[n]);
      const re = mantissas[2 * n] * size;
      const im = mantissas[2 * n + 1] * size;
      valueRe[at] = z.re * re - z.im * im;
      valueIm[at] = z.re * im + z.im * re;
      if (n === 0) continue;
      slopeRe[at] = valueRe[at - count] - n * re;
      slopeIm[at] = valueIm[at - count] - n * im;
    }
  }
  return { value, slope };
}

/** ψₙ(sx) = sx jₙ(sx). */
export function regularTables(s: Complex, x: Float64Array, order: number): RadialTables {
  return tabulate(sphericalBessel, s, x, order);
}

/** ξₙ(x) = ψₙ(x) + iχₙ(x), each part to its own last digit. */
export function outgoingTables(x: Float64Array, order: number): RadialTables {
  const regular = regularTables(ONE, x, order);
  const outgoing = tabulate(sphericalHankel, ONE, x, order);
  return { value: [regular.value[0], outgoing.value[1]], slope: [regular.slope[0], outgoing.slope[1]] };
}
