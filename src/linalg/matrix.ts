/**
 * A complex matrix, column-major and interleaved: Re of entry (i, j) is `data[2 * (i + j * stride)]`, and Im
 * follows it. A vector is a matrix of one column.
 */
export interface ComplexMatrix {
  readonly rows: number;
  readonly columns: number;
  /** Entries from the start of one column to the next; above `rows` only in a block of a larger matrix. */
  readonly stride: number;
  readonly data: Float64Array;
}

/** A real matrix, column-major: entry (i, j) is `data[i + j * stride]`. */
export interface RealMatrix {
  readonly rows: number;
  readonly columns: number;
  readonly stride: number;
  readonly values: Float64Array;
}

export function zeros(rows: number, columns: number): ComplexMatrix {
  return { rows, columns, stride: rows, data: new Float64Array(2 * rows * columns) };
}

export function identity(size: number): ComplexMatrix {
  const matrix = zeros(size, size);
  for (let i = 0; i < size; i++) matrix.data[2 * i * (size + 1)] = 1;
  return matrix;
}

/** The block whose first entry is (row, column). It shares its memory with `matrix`. */
export function block(
  matrix: ComplexMatrix,
  row: number,
  column: number,
  rows: number,
  columns: number,
): ComplexMatrix {
  const { stride } = matrix;
  const start = 2 * (row + column * stride);
  const length = rows === 0 || columns === 0 ? 0 : 2 * (rows + (columns - 1) * stride);
  return { rows, columns, stride, data: matrix.data.subarray(start, start + length) };
}

/** One column, interleaved. It shares its memory with `matrix`. */
export function columnOf(matrix: ComplexMatrix, column: number): Float64Array {
  const start = 2 * column * matrix.stride;
  return matrix.data.subarray(start, start + 2 * matrix.rows);
}

export function copyInto(target: ComplexMatrix, source: ComplexMatrix): void {
  const { rows, columns, stride, data } = source;
  if (rows === 0) return;
  if (stride === rows && target.stride === rows) target.data.set(data.subarray(0, 2 * rows * columns));
  else for (let j = 0; j < columns; j++) target.data.set(columnOf(source, j), 2 * j * target.stride);
}

export function copyOf(source: ComplexMatrix): ComplexMatrix {
  const copy = zeros(source.rows, source.columns);
  copyInto(copy, source);
  return copy;
}

/** Zeros in memory that a task's input carries to other threads without a copy. */
export function sharedZeros(rows: number, columns: number): ComplexMatrix {
  return { rows, columns, stride: rows, data: new Float64Array(new SharedArrayBuffer(16 * rows * columns)) };
}
