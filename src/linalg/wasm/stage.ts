import binary from "#generated/kernels/dense";
import { Heap, loadKernel } from "../kernel.js";
import type { ComplexMatrix, RealMatrix } from "../matrix.js";

/** See kernels/dense for the arguments. */
type DenseKernel = Record<
  "multiply" | "solveTriangle" | "eliminate" | "factoriseSymmetric",
  (...values: number[]) => void
>;

/** The largest side of a block on the stage. Copying one takes about 1% of the time to multiply it. */
export const SIDE = 512;
/** Room for three complex blocks and their padding. */
export const STAGE_BYTES = 3 * 16 * (SIDE + 4) * SIDE;
/** Room for the packed panels of the largest product or triangle. */
const WORK_BYTES = 16 * (SIDE + 64) * 256;

/** A complex matrix as the real one of twice the rows that has the same layout. */
export function asReal({ rows, columns, stride, data }: ComplexMatrix): RealMatrix {
  return { rows: 2 * rows, columns, stride: 2 * stride, values: data };
}

export function asComplex({ rows, columns, stride, values }: RealMatrix): ComplexMatrix {
  return { rows: rows / 2, columns, stride: stride / 2, data: values };
}

/**
 * The dense kernel and its small memory, through which matrices pass block by block. They themselves stay in
 * ordinary arrays, so their size is not bound by WebAssembly's 4 GB, and the garbage collector frees them.
 */
export class Stage {
  readonly #heap = new Heap(STAGE_BYTES + WORK_BYTES + 4 * SIDE);
  readonly #doubles = new Float64Array(this.#heap.memory.buffer);
  readonly kernel = loadKernel<DenseKernel>(binary, this.#heap.memory);
  readonly pivots = this.#heap.integers(SIDE);
  readonly work = this.#heap.allocate(WORK_BYTES);
  /** The address of the room for blocks. */
  readonly start = this.#heap.allocate(STAGE_BYTES);

  /** Bytes between the staged columns of a block. Multiples of 1 kB are avoided: they crowd a few cache sets. */
  stepOf({ rows }: RealMatrix): number {
    return 8 * (rows % 128 === 0 ? rows + 8 : rows);
  }

  /** Copies a block to `address`, and returns the next free one. */
  put(address: number, matrix: RealMatrix): number {
    const { rows, columns, stride, values } = matrix;
    const doubles = this.#doubles;
    const step = this.stepOf(matrix) / 8;
    const first = address / 8;
    if (stride === rows && step === rows) doubles.set(values.subarray(0, rows * columns), first);
    else for (let j = 0; j < columns; j++) copy(doubles, first + j * step, values, j * stride, rows);
    return address + 8 * step * columns;
  }

  /** As `put`, with zeros for the entries. */
  putZeros(address: number, matrix: RealMatrix): number {
    const end = address + this.stepOf(matrix) * matrix.columns;
    this.#doubles.fill(0, address / 8, end / 8);
    return end;
  }

  /** Copies a block back from `address`. */
  take(address: number, matrix: RealMatrix): void {
    const { rows, columns, stride, values } = matrix;
    const doubles = this.#doubles;
    const step = this.stepOf(matrix) / 8;
    const first = address / 8;
    if (stride === rows && step === rows) copy(values, 0, doubles, first, rows * columns);
    else for (let j = 0; j < columns; j++) copy(values, j * stride, doubles, first + j * step, rows);
  }
}

/** A loop copies fewer numbers than this before a view for `set` could be made. */
const SHORT_RUN = 48;

function copy(target: Float64Array, to: number, source: Float64Array, from: number, length: number): void {
  if (length < SHORT_RUN) for (let i = 0; i < length; i++) target[to + i] = source[from + i];
  else target.set(source.subarray(from, from + length), to);
}
