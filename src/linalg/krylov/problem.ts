import type { ComplexMatrix } from "../matrix.js";

/**
 * Overwrites y with A x, and leaves x as it is. Both have a stride equal to their rows, and as many columns
 * as are still being solved for, so an operator must treat every column alike.
 */
export type Operator = (x: ComplexMatrix, y: ComplexMatrix) => void;

export interface KrylovProgress {
  readonly iterations: number;
  /** The worst column's |b − A x| / |b|, as the method estimates it. */
  readonly residual: number;
  /** A copy of the best solution so far, from which a solve can be resumed. Valid only during the callback. */
  solution(): ComplexMatrix;
}

export interface KrylovOptions {
  /** On |b − A x| / |b|, for each column. */
  readonly tolerance: number;
  /** An iteration is one call of the operator; those that check the residual are not counted. */
  readonly maxIterations: number;
  /** A fixed linear approximation of A⁻¹. It acts on the right, so residuals are those of A itself. */
  readonly precondition?: Operator;
  /** A column that is worse than no guess is ignored. */
  readonly guess?: ComplexMatrix;
  /** By default GMRES as long as its basis fits and pays, and then IDR(s). "gmres" restarts instead. */
  readonly method?: "auto" | "gmres" | "idr";
  /** For GMRES's basis; 1 GB by default. IDR(s) needs about 25 vectors for each right-hand side. */
  readonly memoryBytes?: number;
  readonly onIteration?: (progress: KrylovProgress) => void;
}

export interface KrylovResult {
  readonly solution: ComplexMatrix;
  readonly iterations: number;
  /** The worst column's |b − A x| / |b|, computed afresh from the solution. */
  readonly residual: number;
  readonly converged: boolean;
}

/** One run of a method on A z = r from z = 0, where A includes the preconditioner. */
export interface Cycle {
  readonly apply: Operator;
  /** The columns r, each of length 1. The method may overwrite them. */
  readonly residuals: ComplexMatrix;
  /** The length to which each column's residual must fall. */
  readonly targets: readonly number[];
  readonly maxSteps: number;
  /** To be called after each `apply`, with the residuals' lengths and a way to z. */
  report(lengths: readonly number[], correction: () => ComplexMatrix): void;
}
