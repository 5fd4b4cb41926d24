import type { ComplexMatrix } from "../linalg/matrix.js";

/** A spherically symmetric particle: the same 2 × 2 block for every m of an order. */
export interface SphericalTMatrix {
  readonly structure: "spherical";
  readonly order: number;
  /** Complex entry (row type, column type) of order n is number 4(n − 1) + row + 2·column, interleaved. */
  readonly entries: Float64Array;
}

/**
 * A body of revolution about z. `blocks[m]`, for m = 0, 1, …, holds the M waves of n = max(1, m) … order,
 * then the N waves. The block of −m is that of m with the sign of its MN and NM parts changed. Blocks past
 * the end of the list are zero.
 */
export interface AxialTMatrix {
  readonly structure: "axial";
  readonly order: number;
  readonly blocks: readonly ComplexMatrix[];
}

/** Any particle. Rows and columns are ordered by `modeIndex`. */
export interface DenseTMatrix {
  readonly structure: "dense";
  readonly order: number;
  readonly matrix: ComplexMatrix;
}

/** Maps regular-wave coefficients to outgoing ones. For a sphere it is −b_n on M waves and −a_n on N waves. */
export type TMatrix = SphericalTMatrix | AxialTMatrix | DenseTMatrix;
