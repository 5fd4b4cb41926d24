import type { ComplexMatrix } from "../linalg/matrix.js";

/** target += factor · source */
export function addInto(target: ComplexMatrix, source: ComplexMatrix, factor = 1): void {
  for (let column = 0; column < source.columns; column++) {
    const to = 2 * column * target.stride;
    const from = 2 * column * source.stride;
    for (let i = 0; i < 2 * source.rows; i++) target.data[to + i] += factor * source.data[from + i];
  }
}

/** Overwrites a square matrix A with I − A. */
export function subtractFromIdentity({ rows, stride, data }: ComplexMatrix): void {
  for (let column = 0; column < rows; column++) {
    const start = 2 * column * stride;
    for (let i = start; i < start + 2 * rows; i++) data[i] = -data[i];
    data[start + 2 * column] += 1;
  }
}

/** Re Σ conj(x) y over `count` interleaved entries, which start at the given entries of x and y. */
export function realDot(
  x: Float64Array,
  xStart: number,
  y: Float64Array,
  yStart: number,
  count: number,
): number {
  let sum = 0;
  for (let i = 0; i < 2 * count; i++) sum += x[2 * xStart + i] * y[2 * yStart + i];
  return sum;
}

/** Adds factor · (row `from[i]` of the source) to row `to[i]` of the target, for each i. */
export function addRows(
  target: ComplexMatrix,
  to: Int32Array,
  source: ComplexMatrix,
  from: Int32Array,
  factors: Float64Array,
): void {
  for (let column = 0; column < source.columns; column++) {
    for (let i = 0; i < to.length; i++) {
      const x = 2 * (from[i] + column * source.stride);
      const y = 2 * (to[i] + column * target.stride);
      target.data[y] += factors[2 * i] * source.data[x] - factors[2 * i + 1] * source.data[x + 1];
      target.data[y + 1] += factors[2 * i] * source.data[x + 1] + factors[2 * i + 1] * source.data[x];
    }
  }
}
