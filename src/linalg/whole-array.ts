// ndarray-ops compiles code for each operation and layout at its first use, which takes milliseconds. So this
// module is for work outside hot paths, and nothing that a small run loads may import it statically.
import ndarray, { type NdArray } from "ndarray";
import ops from "ndarray-ops";
import type { ComplexMatrix } from "./matrix.js";

/** Both parts as one array, indexed (part, row, column). It shares its memory with the matrix. */
function numbersOf({ rows, columns, stride, data }: ComplexMatrix): NdArray<Float64Array> {
  return ndarray(data, [2, rows, columns], [1, 2, 2 * stride]);
}

/** ‖a − b‖/‖a‖ in Frobenius's norm; 0 if the two are equal. */
export function relativeDistance(a: ComplexMatrix, b: ComplexMatrix): number {
  const difference = ndarray(new Float64Array(2 * a.rows * a.columns), [2, a.rows, a.columns]);
  ops.sub(difference, numbersOf(a), numbersOf(b));
  const distance = ops.norm2(difference);
  return distance === 0 ? 0 : distance / ops.norm2(numbersOf(a));
}

/** A row-major part of a larger array, and the indices of its first element there. */
export interface ArrayPart {
  readonly start: readonly number[];
  readonly shape: readonly number[];
  readonly data: Float64Array;
}

/** The smallest row-major array that holds all the parts. What none of them covers is zero. */
export function joinParts(parts: readonly ArrayPart[]): NdArray<Float64Array> {
  const shape = parts[0].shape.map((_, axis) =>
    parts.reduce((size, part) => Math.max(size, part.start[axis] + part.shape[axis]), 0),
  );
  const whole = ndarray(new Float64Array(shape.reduce((product, size) => product * size, 1)), shape);
  for (const part of parts)
    ops.assign(whole.lo(...part.start).hi(...part.shape), ndarray(part.data, [...part.shape]));
  return whole;
}
