import { type ComplexMatrix, copyInto } from "../matrix.js";

/** Room for one passing copy at a time. It is reused because the first touch of fresh pages costs more than the copy. */
export class Scratch {
  #room = new Float64Array(0);

  /** Valid until the next call. */
  copyOf(source: ComplexMatrix): ComplexMatrix {
    const { rows, columns } = source;
    if (this.#room.length < 2 * rows * columns) this.#room = new Float64Array(2 * rows * columns);
    const copy = { rows, columns, stride: rows, data: this.#room.subarray(0, 2 * rows * columns) };
    copyInto(copy, source);
    return copy;
  }
}
