import type { TMatrix } from "../../config/t-matrix.js";
import { forEachEntry } from "../../waves/t-matrix.js";

/** For n = 1 … order, at element n: Σ|T|² over the rows of order n, which is what a particle alone scatters into it. */
export function orderPowers(t: TMatrix): Float64Array {
  const powers = new Float64Array(t.order + 1);
  if (t.structure === "spherical") {
    for (let i = 0; i < t.entries.length; i++) powers[(i >> 3) + 1] += (2 * (i >> 3) + 3) * t.entries[i] ** 2;
  } else {
    forEachEntry(t, t.order, ({ n }, _column, re, im) => {
      powers[n] += re * re + im * im;
    });
  }
  return powers;
}

export const sumOf = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0);
