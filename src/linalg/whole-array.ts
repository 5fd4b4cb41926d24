// ndarray-ops compiles code for each operation and layout at its first use, which takes milliseconds. So this
// module is for work outside hot paths, and nothing that a small run loads may import it statically.
import ndarray, { type NdArray } from "ndarray";
import ops from "ndarray-ops";
import type { ComplexMatrix } from "./matrix.js";

/** The real and imaginary parts, indexed (row, column). They share their memory with the matrix. */
export function partsOf({
  rows,
  columns,
  stride,
  data,
}: ComplexMatrix): Record<"re" | "im", NdArray<Float64Array>> {
  const part = (offset: number): NdArray<Float64Array> =>
    ndarray(data, [rows, columns], [2, 2 * stride], offset);
  return { re: part(0), im: part(1) };
}

/** Both parts as one array, indexed (part, row, column). */
function numbersOf({ rows, columns, stride, data }: ComplexMatrix): NdArray<Float64Array> {
  return ndarray(data, [2, rows, columns], [1, 2, 2 * stride]);
}

export function addInto(target: ComplexMatrix, source: ComplexMatrix): void {
  ops.addeq(numbersOf(target), numbersOf(source));
}

export function subtractFrom(target: ComplexMatrix, source: ComplexMatrix): void {
  ops.subeq(numbersOf(target), numbersOf(source));
}

export function scaleBy(target: ComplexMatrix, factor: number): void {
  ops.mulseq(numbersOf(target), factor);
}

export function frobeniusNorm(matrix: ComplexMatrix): number {
  return ops.norm2(numbersOf(matrix));
}
