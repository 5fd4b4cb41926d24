import type { Backend, ProductOptions } from "../../linalg/backend.js";
import type { ComplexMatrix, RealMatrix } from "../../linalg/matrix.js";

/** Doubles to an entry: a lossless body needs real numbers only, at a quarter of the cost. */
export type Width = 1 | 2;

/** A real or complex matrix, laid out like a `RealMatrix` or a `ComplexMatrix`. */
export interface Dense extends ComplexMatrix {
  readonly width: Width;
}

/** A symmetric product is formed in up to four panels of at least this many columns. */
const PANEL = 32;
/** Transposing tile by tile keeps both sides in the cache. */
const TILE = 32;

export function denseZeros(rows: number, columns: number, width: Width): Dense {
  return { rows, columns, stride: rows, width, data: new Float64Array(width * rows * columns) };
}

/** The block whose first entry is (row, column). It shares its memory with `matrix`. */
export function part(matrix: Dense, row: number, column: number, rows: number, columns: number): Dense {
  const { stride, width } = matrix;
  const start = width * (row + column * stride);
  const length = rows === 0 || columns === 0 ? 0 : width * (rows + (columns - 1) * stride);
  return { rows, columns, stride, width, data: matrix.data.subarray(start, start + length) };
}

function asReal({ rows, columns, stride, width, data }: Dense): RealMatrix {
  return { rows: width * rows, columns, stride: width * stride, values: data };
}

/** As `Backend.multiply`. A complex `left` may meet a real `right` if it is not transposed. */
export function product(
  backend: Backend,
  target: Dense,
  left: Dense,
  right: Dense,
  options?: ProductOptions,
): void {
  if (target.rows === 0 || target.columns === 0 || right.rows === 0) return;
  if (right.width === 2) backend.multiply(target, left, right, options);
  else backend.multiplyReal(asReal(target), asReal(left), asReal(right), options);
}

/** target −= left·right, for a symmetric result. Only the upper triangle of `target` is valid afterwards. */
export function subtractUpperProduct(backend: Backend, target: Dense, left: Dense, right: Dense): void {
  const step = Math.max(PANEL, 8 * Math.ceil(target.columns / 32));
  for (let first = 0; first < target.columns; first += step) {
    const count = Math.min(step, target.columns - first);
    product(
      backend,
      part(target, 0, first, first + count, count),
      part(left, 0, 0, first + count, left.columns),
      part(right, 0, first, right.rows, count),
      { scale: -1, accumulate: true },
    );
  }
}

function transposeTiles(target: Dense, source: Dense, upperOnly: boolean): void {
  const { width, rows, columns, data: from } = source;
  const to = target.data;
  const step = width * target.stride;
  for (let first = 0; first < rows; first += TILE) {
    for (let j = upperOnly ? first : 0; j < columns; j++) {
      const last = Math.min(first + TILE, upperOnly ? j : rows);
      const end = width * (last + j * source.stride);
      let at = width * j + first * step;
      for (let i = width * (first + j * source.stride); i < end; i += width, at += step) {
        to[at] = from[i];
        to[at + width - 1] = from[i + width - 1];
      }
    }
  }
}

export const transposeInto = (target: Dense, source: Dense): void => transposeTiles(target, source, false);

/** Copies the upper triangle to the lower. */
export const mirrorUpper = (matrix: Dense): void => transposeTiles(matrix, matrix, true);

/** target += (re + i·im)·source on the upper triangle, for a real source. */
export function addUpper(target: Dense, source: Dense, re: number, im: number): void {
  const to = target.data;
  const from = source.data;
  for (let j = 0; j < source.columns; j++) {
    const column = j * source.stride;
    const start = target.width * j * target.stride;
    if (target.width === 1) {
      for (let i = 0; i <= j; i++) to[start + i] += re * from[column + i];
    } else {
      for (let i = 0; i <= j; i++) {
        to[start + 2 * i] += re * from[column + i];
        to[start + 2 * i + 1] += im * from[column + i];
      }
    }
  }
}

/** target −= (source + sourceᵀ)/2 on the upper triangle. */
export function subtractSymmetricPart(target: Dense, source: Dense): void {
  const { width, rows, stride, data: from } = source;
  const to = target.data;
  for (let first = 0; first < rows; first += TILE) {
    for (let j = first; j < rows; j++) {
      for (let i = first; i <= j && i < first + TILE; i++) {
        const at = width * (i + j * target.stride);
        const upper = width * (i + j * stride);
        const lower = width * (j + i * stride);
        to[at] -= 0.5 * (from[upper] + from[lower]);
        if (width === 2) to[at + 1] -= 0.5 * (from[upper + 1] + from[lower + 1]);
      }
    }
  }
}

/** Adds re + i·im to entry (i, i). A real matrix ignores `im`. */
export function addToDiagonal(matrix: Dense, i: number, re: number, im = 0): void {
  const at = matrix.width * i * (matrix.stride + 1);
  matrix.data[at] += re;
  if (matrix.width === 2) matrix.data[at + 1] += im;
}
