import type { TMatrix } from "../config/t-matrix.js";

/**
 * The T-matrix of a shape as its method had it one step earlier. Put in the place of the final one, it shows how the
 * shape's own error tells on any result, such as a resonance with a neighbour or a field nearby.
 */
export interface Coarser {
  readonly tMatrix: TMatrix;
  /** The error that is left is this many times the change that the last step made. */
  readonly lag: number;
}
