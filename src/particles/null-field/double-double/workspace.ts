import binary from "#generated/kernels/double-double";
import { SingularMatrixError } from "../../../linalg/backend.js";
import { Heap, loadKernel } from "../../../linalg/kernel.js";
import { type ComplexMatrix, zeros } from "../../../linalg/matrix.js";
import * as dd from "../../../math/double-double.js";
import * as precise from "../../../math/double-double-complex.js";

/** See kernels/double-double for the arguments. */
type Kernel = Record<"accumulate" | "dots" | "addMultiple", (...values: number[]) => void>;

/** Doubles in a complex number: the high parts of re and im, then the low parts. */
export const ENTRY = 4;

export function storeEntry(values: Float64Array, at: number, { re, im }: precise.PreciseComplex): void {
  values[at] = re.hi;
  values[at + 1] = im.hi;
  values[at + 2] = re.lo;
  values[at + 3] = im.lo;
}

function loadEntry(values: Float64Array, at: number): precise.PreciseComplex {
  return { re: { hi: values[at], lo: values[at + 2] }, im: { hi: values[at + 1], lo: values[at + 3] } };
}

/** Real vectors of double-doubles, one entry to a node, and the kernel that works on them. A vector is its address. */
export class Workspace {
  /** Of one vector. */
  readonly bytes: number;
  readonly #heap: Heap;
  readonly #doubles: Float64Array;
  readonly #kernel: Kernel;
  readonly #scalar: number;

  /** @param nodes A multiple of 4. */
  constructor(nodes: number, vectors: number, unknowns: number) {
    this.bytes = 16 * nodes;
    this.#heap = new Heap(vectors * this.bytes + 16 * ENTRY * (unknowns + 2) ** 2);
    this.#doubles = new Float64Array(this.#heap.memory.buffer);
    this.#kernel = loadKernel<Kernel>(binary, this.#heap.memory);
    this.#scalar = this.#heap.allocate(8 * ENTRY);
  }

  /** So many vectors, end to end. They are zero until a system has been solved. */
  vectors(count: number): number {
    return this.#heap.allocate(count * this.bytes);
  }

  set(vector: number, node: number, { hi, lo }: dd.DoubleDouble): void {
    const at = vector / 8 + 2 * node - (node % 2);
    this.#doubles[at] = hi;
    this.#doubles[at + 2] = lo;
  }

  vectorOf(values: readonly dd.DoubleDouble[]): number {
    const vector = this.vectors(1);
    for (const [node, value] of values.entries()) this.set(vector, node, value);
    return vector;
  }

  /** target = factor · a · b, entry by entry; the target is neither a nor b. */
  setProduct(target: number, a: number, b: number, factor = dd.of(1)): void {
    this.#doubles.fill(0, target / 8, (target + this.bytes) / 8);
    this.addProduct(target, a, b, factor);
  }

  addProduct(target: number, a: number, b: number, { hi, lo } = dd.of(1)): void {
    this.#kernel.accumulate(this.bytes, target, a, b, hi, lo);
  }

  /** a · (re + i im), over so many vectors end to end. */
  dot(a: number, re: number, im: number, vectors = 1): precise.PreciseComplex {
    this.#kernel.dots(vectors * this.bytes, this.#scalar, a, re, im);
    const at = this.#scalar / 8;
    const values = this.#doubles;
    return { re: { hi: values[at], lo: values[at + 1] }, im: { hi: values[at + 2], lo: values[at + 3] } };
  }

  /**
   * X = A⁻¹B, rounded to doubles, for the leading `size` rows and columns of A and B, which are stored by rows of
   * `stride` entries. Gaussian elimination with row pivoting.
   */
  solve(a: Float64Array, b: Float64Array, stride: number, size: number): ComplexMatrix {
    const values = this.#doubles;
    const { addMultiple } = this.#kernel;
    const width = 2 * ENTRY * size;
    const free = this.#heap.top;
    const start = this.#heap.allocate(8 * width * (size + 1)) / 8;
    this.#heap.top = free;
    const rows = Array.from({ length: size }, (_, i) => start + i * width);
    for (const [i, row] of rows.entries()) {
      values.set(a.subarray(ENTRY * i * stride, ENTRY * (i * stride + size)), row);
      values.set(b.subarray(ENTRY * i * stride, ENTRY * (i * stride + size)), row + ENTRY * size);
    }

    let spare = start + size * width;
    const magnitude = (at: number): number => Math.abs(values[at]) + Math.abs(values[at + 1]);
    for (let j = 0; j < size; j++) {
      const column = ENTRY * j;
      let best = j;
      for (let i = j + 1; i < size; i++)
        if (magnitude(rows[i] + column) > magnitude(rows[best] + column)) best = i;
      const pivot = rows[best];
      if (!(magnitude(pivot + column) > 0))
        throw new SingularMatrixError(`Pivot ${j + 1} of ${size} is zero.`);
      const rest = 2 * size - j - 1;
      storeEntry(values, this.#scalar / 8, precise.inverse(loadEntry(values, pivot + column)));
      values.fill(0, spare, spare + width);
      addMultiple(rest, 8 * (spare + column + ENTRY), 8 * (pivot + column + ENTRY), this.#scalar, 1);
      rows[best] = rows[j];
      rows[j] = spare;
      spare = pivot;
      for (let i = j + 1; i < size; i++) {
        const at = 8 * (rows[i] + column);
        addMultiple(rest, at + 8 * ENTRY, 8 * (rows[j] + column + ENTRY), at, -1);
      }
    }

    const solution = zeros(size, size);
    const right = ENTRY * size;
    for (let j = size - 1; j >= 0; j--) {
      for (let i = 0; i < j; i++) {
        addMultiple(size, 8 * (rows[i] + right), 8 * (rows[j] + right), 8 * (rows[i] + ENTRY * j), -1);
      }
      for (let k = 0; k < size; k++) {
        solution.data[2 * (j + k * size)] = values[rows[j] + right + ENTRY * k];
        solution.data[2 * (j + k * size) + 1] = values[rows[j] + right + ENTRY * k + 1];
      }
    }
    return solution;
  }
}
