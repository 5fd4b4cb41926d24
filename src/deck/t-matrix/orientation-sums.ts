import type { TMatrix } from "../../config/t-matrix.js";
import { forEachEntry } from "../../waves/t-matrix.js";

/**
 * −Re tr T and Σ|T|², which are the averaged cross-sections in units of 2π/k². Element n − 1 is the share of the
 * incident waves of order n.
 */
export function orientationSums(tMatrix: TMatrix): { extinction: number; scattering: number }[] {
  const sums = Array.from({ length: tMatrix.order }, () => ({ extinction: 0, scattering: 0 }));
  forEachEntry(tMatrix, tMatrix.order, (row, column, re, im) => {
    const sum = sums[column.n - 1];
    if (row.type === column.type && row.n === column.n && row.m === column.m) sum.extinction -= re;
    sum.scattering += re * re + im * im;
  });
  return sums;
}
