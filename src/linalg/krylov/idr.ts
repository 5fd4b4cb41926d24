// IDR(s) with bi-orthogonal residuals, the method of van Gijzen and Sonneveld, with minimal-residual smoothing.
import type { Backend } from "../backend.js";
import { block, type ComplexMatrix, columnOf, zeros } from "../matrix.js";
import type { Cycle } from "./problem.js";
import { addScaled, difference, innerProduct, lengthOf, quotient } from "./vectors.js";

/** The dimension s of the shadow space. Larger ones near GMRES's count of iterations, at two vectors each. */
const SHADOWS = 8;
/** ω is lengthened where A r and r make a smaller cosine than this, or later coefficients would lose their digits. */
const LEAST_COSINE = 0.7;

/** Fixed pseudo-random vectors, so that a solve repeats exactly. */
function shadowSpace(rows: number): ComplexMatrix {
  const shadows = zeros(rows, Math.min(SHADOWS, rows));
  let state = 0x2545f491;
  for (let i = 0; i < shadows.data.length; i++) {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    shadows.data[i] = state / 2 ** 31;
  }
  return shadows;
}

function asColumn(data: Float64Array): ComplexMatrix {
  return { rows: data.length / 2, columns: 1, stride: data.length / 2, data };
}

/** Forward substitution in place, by the diagonal block of the lower triangle `m` from `first` up to `end`. */
function substitute(m: ComplexMatrix, first: number, end: number, x: Float64Array): void {
  for (let j = first; j < end; j++) {
    const column = columnOf(m, j);
    const [re, im] = quotient(x, j, column, j);
    x.set([re, im], 2 * j);
    addScaled(x.subarray(2 * j + 2), -re, -im, column.subarray(2 * j + 2));
  }
}

/** The recurrence for one right-hand side. Each step is `propose`, a product with A, and `absorb`. */
class Recurrence {
  /** The length of the smoothed residual, which never grows. */
  length = 1;
  readonly #backend: Backend;
  readonly #shadows: ComplexMatrix;
  /** The residual and the solution; and the same smoothed. */
  readonly #r: Float64Array;
  readonly #z: Float64Array;
  readonly #smoothR: Float64Array;
  readonly #smoothZ: Float64Array;
  /** G = A U, M = Pᴴ G (lower triangular) and f = Pᴴ r, with P the shadows. */
  readonly #g: ComplexMatrix;
  readonly #u: ComplexMatrix;
  readonly #m: ComplexMatrix;
  readonly #f: ComplexMatrix;
  #omega: [number, number] = [1, 0];
  /** The step within a round: s that replace a column of G, then one into the next, smaller space. */
  #k = 0;

  constructor(backend: Backend, shadows: ComplexMatrix, residual: Float64Array, solution: Float64Array) {
    const { rows, columns: s } = shadows;
    this.#backend = backend;
    this.#shadows = shadows;
    this.#r = residual.slice();
    this.#z = new Float64Array(2 * rows);
    this.#smoothR = residual;
    this.#smoothZ = solution;
    this.#g = zeros(rows, s);
    this.#u = zeros(rows, s);
    this.#m = zeros(s, s);
    for (let i = 0; i < s; i++) this.#m.data[2 * i * (s + 1)] = 1;
    this.#f = zeros(s, 1);
  }

  /** Writes the vector x to be multiplied by A. `scratch` is overwritten. */
  propose(x: Float64Array, scratch: Float64Array): void {
    const { rows, columns: s } = this.#shadows;
    const k = this.#k;
    if (k === s) {
      x.set(this.#r);
      return;
    }
    if (k === 0) this.#backend.multiply(this.#f, this.#shadows, asColumn(this.#r), { left: "adjoint" });
    const c = this.#f.data.slice();
    substitute(this.#m, k, s, c);
    const weights = asColumn(c.subarray(2 * k));
    scratch.set(this.#r);
    this.#backend.multiply(asColumn(scratch), block(this.#g, 0, k, rows, s - k), weights, {
      scale: -1,
      accumulate: true,
    });
    this.#backend.multiply(asColumn(x), block(this.#u, 0, k, rows, s - k), weights);
    addScaled(x, ...this.#omega, scratch);
  }

  /** Takes y = A x, and overwrites both. False if the recurrence has broken down. */
  absorb(x: Float64Array, y: Float64Array): boolean {
    const s = this.#shadows.columns;
    const [re, im] = this.#k === s ? this.#chooseOmega(y) : this.#replaceColumn(x, y);
    if (!Number.isFinite(re + im)) return false;
    this.#k = (this.#k + 1) % (s + 1);
    addScaled(this.#r, -re, -im, y);
    addScaled(this.#z, re, im, x);
    this.#smooth(y);
    return true;
  }

  #chooseOmega(y: Float64Array): [number, number] {
    const [re, im] = innerProduct(y, this.#r);
    const length = lengthOf(y);
    const cosine = Math.hypot(re, im) / (length * lengthOf(this.#r));
    const factor = Math.max(1, LEAST_COSINE / cosine) / length ** 2;
    this.#omega = [factor * re, factor * im];
    return this.#omega;
  }

  /** Makes y orthogonal to the first k shadows, stores the pair, and returns the step that does as much for r. */
  #replaceColumn(x: Float64Array, y: Float64Array): [number, number] {
    const { rows, columns: s } = this.#shadows;
    const k = this.#k;
    const parts = zeros(s, 1);
    this.#backend.multiply(parts, this.#shadows, asColumn(y), { left: "adjoint" });
    substitute(this.#m, 0, k, parts.data);
    if (k > 0) {
      const weights = block(parts, 0, 0, k, 1);
      const subtract = { scale: -1, accumulate: true };
      this.#backend.multiply(asColumn(y), block(this.#g, 0, 0, rows, k), weights, subtract);
      this.#backend.multiply(asColumn(x), block(this.#u, 0, 0, rows, k), weights, subtract);
    }
    columnOf(this.#g, k).set(y);
    columnOf(this.#u, k).set(x);
    const column = columnOf(this.#m, k);
    column.set(parts.data.fill(0, 0, 2 * k));
    const [re, im] = quotient(this.#f.data, k, column, k);
    addScaled(this.#f.data, -re, -im, column);
    return [re, im];
  }

  /** Moves the smoothed pair to the point of least residual on the line towards the plain pair. */
  #smooth(scratch: Float64Array): void {
    difference(scratch, this.#smoothR, this.#r);
    const [re, im] = innerProduct(scratch, this.#smoothR);
    const square = lengthOf(scratch) ** 2;
    if (!(square > 0 && Number.isFinite(square))) return;
    addScaled(this.#smoothR, -re / square, -im / square, scratch);
    difference(scratch, this.#smoothZ, this.#z);
    addScaled(this.#smoothZ, -re / square, -im / square, scratch);
    this.length = lengthOf(this.#smoothR);
  }
}

/** Runs a recurrence for each column, in lockstep, until each has converged or broken down. */
export function runIdr(
  backend: Backend,
  { apply, residuals, targets, maxSteps, report }: Cycle,
): ComplexMatrix {
  const { rows, columns } = residuals;
  const shadows = shadowSpace(rows);
  const [correction, x, y] = [zeros(rows, columns), zeros(rows, columns), zeros(rows, columns)];
  const all = targets.map((target, j) => ({
    target,
    recurrence: new Recurrence(backend, shadows, columnOf(residuals, j), columnOf(correction, j)),
  }));
  for (let step = 0, active = all; step < maxSteps && active.length > 0; step++) {
    for (const [j, { recurrence }] of active.entries()) recurrence.propose(columnOf(x, j), columnOf(y, j));
    apply(block(x, 0, 0, rows, active.length), block(y, 0, 0, rows, active.length));
    active = active.filter(
      ({ recurrence, target }, j) =>
        recurrence.absorb(columnOf(x, j), columnOf(y, j)) && recurrence.length > target,
    );
    report(
      all.map(({ recurrence }) => recurrence.length),
      () => correction,
    );
  }
  return correction;
}
