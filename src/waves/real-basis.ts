import type { ComplexMatrix } from "../linalg/matrix.js";
import { harmonicCount, harmonicIndex } from "./modes.js";

/**
 * In the real basis the waves are built on √2 y cos mφ ("even", stored at +m) and √2 y sin mφ ("odd", at −m):
 *
 *     even = (c_m + (−1)ᵐ c_−m)/√2        odd = i (c_m − (−1)ᵐ c_−m)/√2
 *
 * Rotations and regular translations are then real, and reciprocity makes the reverse of a translation its transpose.
 * Calls `visit` with the places of +m and −m, and (−1)ᵐ, for each pair of modes of an order.
 */
function forEachPair(order: number, visit: (even: number, odd: number, sign: number) => void): void {
  for (const start of [0, harmonicCount(order)]) {
    for (let n = 1; n <= order; n++) {
      const centre = start + harmonicIndex(n, 0);
      for (let m = 1; m <= n; m++) visit(centre + m, centre - m, m % 2 === 0 ? 1 : -1);
    }
  }
}

/** Changes the rows from the standard basis to the real one, in place. */
export function toRealBasis({ columns, stride, data }: ComplexMatrix, order: number): void {
  forEachPair(order, (even, odd, sign) => {
    for (let j = 0, e = 2 * even, o = 2 * odd; j < columns; j++, e += 2 * stride, o += 2 * stride) {
      const [re, im, mirroredRe, mirroredIm] = [data[e], data[e + 1], sign * data[o], sign * data[o + 1]];
      data[e] = Math.SQRT1_2 * (re + mirroredRe);
      data[e + 1] = Math.SQRT1_2 * (im + mirroredIm);
      data[o] = Math.SQRT1_2 * (mirroredIm - im);
      data[o + 1] = Math.SQRT1_2 * (re - mirroredRe);
    }
  });
}

/** c_±m = (±1)ᵐ (even ∓ i·sense·odd)/√2 for `count` pairs, `step` doubles apart. */
function unmix(
  data: Float64Array,
  even: number,
  odd: number,
  sign: number,
  sense: number,
  count: number,
  step: number,
): void {
  for (let j = 0, e = even, o = odd; j < count; j++, e += step, o += step) {
    const re = Math.SQRT1_2 * data[e];
    const im = Math.SQRT1_2 * data[e + 1];
    const turnedRe = sense * Math.SQRT1_2 * data[o + 1];
    const turnedIm = -sense * Math.SQRT1_2 * data[o];
    data[e] = re + turnedRe;
    data[e + 1] = im + turnedIm;
    data[o] = sign * (re - turnedRe);
    data[o + 1] = sign * (im - turnedIm);
  }
}

/** Changes the rows from the real basis to the standard one, in place. */
export function fromRealBasis({ columns, stride, data }: ComplexMatrix, order: number): void {
  forEachPair(order, (even, odd, sign) => unmix(data, 2 * even, 2 * odd, sign, 1, columns, 2 * stride));
}

/** Changes a T-matrix from the real basis to the standard one, in place. */
export function operatorFromRealBasis(matrix: ComplexMatrix, order: number): void {
  const { rows, stride, data } = matrix;
  fromRealBasis(matrix, order);
  forEachPair(order, (even, odd, sign) =>
    unmix(data, 2 * even * stride, 2 * odd * stride, sign, -1, rows, 2),
  );
}
