import type { Backend } from "../../linalg/backend.js";
import { block, type ComplexMatrix, zeros } from "../../linalg/matrix.js";

/** 256 MB. A larger product is formed in strips, so that it is never held beside the matrix that it is added to. */
export const STRIP_ENTRIES = 2 ** 24;

/** A factor of a product, and the row or column of the sum to which each of its columns belongs. */
export interface Factor {
  readonly matrix: ComplexMatrix;
  readonly modes: Int32Array;
}

export function addAt(sum: ComplexMatrix, rows: Int32Array, columns: Int32Array, part: ComplexMatrix): void {
  for (let j = 0; j < columns.length; j++) {
    for (let i = 0; i < rows.length; i++) {
      const to = 2 * (rows[i] + columns[j] * sum.stride);
      sum.data[to] += part.data[2 * (i + j * part.stride)];
      sum.data[to + 1] += part.data[2 * (i + j * part.stride) + 1];
    }
  }
}

function addTransposeAt(
  sum: ComplexMatrix,
  rows: Int32Array,
  columns: Int32Array,
  part: ComplexMatrix,
): void {
  for (let j = 0; j < columns.length; j++) {
    for (let i = 0; i < rows.length; i++) {
      const to = 2 * (rows[i] + columns[j] * sum.stride);
      sum.data[to] += part.data[2 * (j + i * part.stride)];
      sum.data[to + 1] += part.data[2 * (j + i * part.stride) + 1];
    }
  }
}

/** Adds leftᵀ · right to `sum`. Of a product that is known to be symmetric, little more than half is computed. */
export function addProduct(
  sum: ComplexMatrix,
  [left, right]: readonly [Factor, Factor],
  isSymmetric: boolean,
  backend: Backend,
  stripEntries: number = STRIP_ENTRIES,
): void {
  const [inner, rows, columns] = [left.matrix.rows, left.modes.length, right.modes.length];
  const width = Math.min(columns, Math.ceil(stripEntries / rows));
  const room = zeros(rows, width);
  for (let first = 0; first < columns; first += width) {
    const modes = right.modes.subarray(first, first + width);
    const height = isSymmetric ? first + modes.length : rows;
    const strip = block(room, 0, 0, height, modes.length);
    backend.multiply(
      strip,
      block(left.matrix, 0, 0, inner, height),
      block(right.matrix, 0, first, inner, modes.length),
      { left: "transpose" },
    );
    addAt(sum, left.modes.subarray(0, height), modes, strip);
    if (isSymmetric) addTransposeAt(sum, modes, left.modes.subarray(0, first), strip);
  }
}
