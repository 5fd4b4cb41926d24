import type { Backend, Form } from "../backend.js";
import type { ComplexMatrix } from "../matrix.js";

/** Which triangle of a square matrix is meant, and how it enters. */
export interface Triangle {
  readonly upper: boolean;
  /** The diagonal is taken to be 1, whatever is stored there. */
  readonly unit: boolean;
  readonly form: Form;
}

/** What a back end must supply; the factorisations are built on these. No matrix given to them is empty. */
export interface Primitives extends Pick<Backend, "name" | "multiply" | "multiplyReal"> {
  /** B ← form(triangle of A)⁻¹ B */
  solveTriangle(a: ComplexMatrix, triangle: Triangle, b: ComplexMatrix): void;
  /** Adds scale · Aᵀ A to the upper triangle of the target. */
  addGram(target: ComplexMatrix, a: ComplexMatrix, scale: number): void;
  /** The most columns that `eliminate` takes. */
  panelWidth(rows: number): number;
  /** P A = L U for a panel with rows ≥ columns. Row i is exchanged with the one `pivots[i]` below it. */
  eliminate(panel: ComplexMatrix, pivots: Int32Array): void;
  /** The largest order that `eliminateSymmetric` takes. */
  readonly symmetricOrder: number;
  /** A = Uᵀ U in the upper triangle, without pivoting. A vanishing pivot leaves NaN. */
  eliminateSymmetric(a: ComplexMatrix): void;
  /** Lets `work` change `a` by many of the operations above, in the memory where they run best. */
  workOn(a: ComplexMatrix, work: (a: ComplexMatrix) => void): void;
}

/** About half of an order above 8, in whole tiles of every product kernel. */
export function halfOf(order: number): number {
  return 8 * Math.ceil(order / 16);
}
