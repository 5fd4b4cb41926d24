import type { Backend } from "../backend.js";
import { block, type ComplexMatrix, columnOf, copyInto, zeros } from "../matrix.js";
import { addScaled, lengthOf, setScaled } from "./vectors.js";

/**
 * A vector that one pass of Gram–Schmidt shortens by more than this has lost orthogonality in proportion, and
 * gets a second pass.
 */
const SECOND_PASS = 0.5;
/** A vector shortened by this is rounding error: the space already holds it. */
const DEPENDENT = 1e-14;
/** Room is taken for this many vectors at first, and doubled as needed. */
const FIRST_ROOM = 32;
/** Copying a basis of longer vectors would break the memory budget, so it gets all its room at once. */
const LONGEST_GROWN = 8192;

function lengthsOf(w: ComplexMatrix): number[] {
  return Array.from({ length: w.columns }, (_, j) => lengthOf(columnOf(w, j)));
}

/** A growing orthonormal basis, kept by classical Gram–Schmidt so that the work is in matrix products. */
export class Basis {
  size = 0;
  readonly #backend: Backend;
  readonly #capacity: number;
  #vectors: ComplexMatrix;

  constructor(backend: Backend, rows: number, capacity: number) {
    this.#backend = backend;
    this.#capacity = capacity;
    this.#vectors = zeros(rows, rows > LONGEST_GROWN ? capacity : Math.min(capacity, FIRST_ROOM));
  }

  vectors(first: number, count: number): ComplexMatrix {
    return block(this.#vectors, 0, first, this.#vectors.rows, count);
  }

  /** Adds what is new in the columns of `w`, which it overwrites. Returns their coordinates in the basis. */
  extend(w: ComplexMatrix): ComplexMatrix {
    const old = this.size;
    this.#makeRoom(old + w.columns);
    const coordinates = zeros(old + w.columns, w.columns);
    const lengths = lengthsOf(w);
    // Most of an image lies along the latest vectors. With that gone, one pass over the whole basis mostly suffices.
    this.#project(w, Math.max(0, old - 2 * w.columns), coordinates);
    let reference = lengthsOf(w);
    this.#project(w, 0, coordinates);
    const shortened = lengthsOf(w);
    if (shortened.some((length, j) => length < SECOND_PASS * reference[j])) {
      reference = shortened;
      this.#project(w, 0, coordinates);
    }
    for (let j = 0; j < w.columns; j++) {
      const column = block(w, 0, j, w.rows, 1);
      const own = block(coordinates, 0, j, coordinates.rows, 1);
      this.#project(column, old, own);
      let length = lengthOf(column.data);
      if (length < SECOND_PASS * reference[j]) {
        this.#project(column, 0, own);
        length = lengthOf(column.data);
      }
      if (!(length > DEPENDENT * lengths[j])) continue;
      own.data[2 * this.size] = length;
      setScaled(columnOf(this.#vectors, this.size++), 1 / length, column.data);
    }
    return coordinates;
  }

  /** Takes from `w` its parts along the vectors from `first` on, and adds them to its coordinates. */
  #project(w: ComplexMatrix, first: number, coordinates: ComplexMatrix): void {
    const count = this.size - first;
    if (count === 0) return;
    const vectors = this.vectors(first, count);
    const parts = zeros(count, w.columns);
    this.#backend.multiply(parts, vectors, w, { left: "adjoint" });
    this.#backend.multiply(w, vectors, parts, { scale: -1, accumulate: true });
    const sums = block(coordinates, first, 0, count, w.columns);
    for (let j = 0; j < w.columns; j++) addScaled(columnOf(sums, j), 1, 0, columnOf(parts, j));
  }

  #makeRoom(count: number): void {
    if (count <= this.#vectors.columns) return;
    const larger = zeros(this.#vectors.rows, Math.min(this.#capacity, 2 * count));
    copyInto(larger, this.vectors(0, this.size));
    this.#vectors = larger;
  }
}
