import type { RealMatrix } from "../matrix.js";

/** The most room taken beyond what is needed, so that slowly growing matrices seldom need a new buffer. */
const SPARE_LENGTH = 2 ** 24;

/** How many numbers must be copied for other threads to see these matrices. */
export function privateLength(matrices: readonly RealMatrix[]): number {
  return matrices.reduce(
    (sum, { rows, columns, values }) =>
      sum + (values.buffer instanceof SharedArrayBuffer ? 0 : rows * columns),
    0,
  );
}

function copy(target: RealMatrix, { rows, columns, stride, values }: RealMatrix): void {
  for (let j = 0; j < columns; j++)
    target.values.set(values.subarray(j * stride, j * stride + rows), j * target.stride);
}

/**
 * Passing copies of matrices in shared memory. One buffer serves again and again: the garbage collector does
 * not count shared memory, so buffers made for each operation would pile up.
 */
export class SharedCopies {
  #room = new Float64Array(new SharedArrayBuffer(0));
  #top = 0;

  /** Runs `work` on shared versions of the matrices, of which it may change the first. */
  lend(matrices: readonly RealMatrix[], work: (shared: RealMatrix[]) => void): void {
    const top = this.#top;
    const needed = top + privateLength(matrices);
    if (needed > this.#room.length)
      this.#room = new Float64Array(new SharedArrayBuffer(8 * (needed + Math.min(needed, SPARE_LENGTH))));
    try {
      const shared = matrices.map((matrix) => this.#share(matrix));
      work(shared);
      if (shared[0] !== matrices[0]) copy(matrices[0], shared[0]);
    } finally {
      this.#top = top;
    }
  }

  #share(matrix: RealMatrix): RealMatrix {
    if (matrix.values.buffer instanceof SharedArrayBuffer) return matrix;
    const { rows, columns } = matrix;
    const shared = {
      rows,
      columns,
      stride: rows,
      values: this.#room.subarray(this.#top, this.#top + rows * columns),
    };
    this.#top += rows * columns;
    copy(shared, matrix);
    return shared;
  }
}
