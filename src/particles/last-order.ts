import type { TMatrix } from "../config/t-matrix.js";
import { balanceExponents, type Medium } from "../waves/medium.js";
import { forEachEntry } from "../waves/t-matrix.js";

/** An entry of order n is about 2^(−2eₙ), and a double has no digits below 2⁻¹⁰²². */
const LARGEST_EXPONENT = 490;
/** No T-matrix of a shape or a file is larger. */
const HIGHEST_ORDER = 400;

/** The last order at which a particle's plain T-matrix, without the balance, does not underflow to zero. */
export function lastRepresentableOrder(medium: Medium, radius: number): number {
  const first = balanceExponents(medium.left, radius, HIGHEST_ORDER).findIndex((e) => e > LARGEST_EXPONENT);
  return first < 0 ? Infinity : Math.max(1, first - 1);
}

/** The order of a T-matrix without the zeros that pad it. */
export function lastFilledOrder(t: TMatrix): number {
  let last = 0;
  forEachEntry(t, t.order, ({ n }, _column, re, im) => {
    if (n > last && (re !== 0 || im !== 0)) last = n;
  });
  return last || t.order;
}
