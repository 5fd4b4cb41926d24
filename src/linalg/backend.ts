import type { ComplexMatrix, RealMatrix } from "./matrix.js";

/** How a factor enters a product: as it is, transposed, or as its conjugate transpose. */
export type Form = "plain" | "transpose" | "adjoint";

export interface ProductOptions {
  readonly left?: Form;
  readonly right?: Form;
  /** Real factor on the product; 1 by default. */
  readonly scale?: number;
  /** Add to the target, which is otherwise overwritten. */
  readonly accumulate?: boolean;
}

export interface Factorisation {
  /** Overwrites the columns of `b` with the solutions of form(A) x = b. */
  solve(b: ComplexMatrix, form?: Form): void;
}

export interface SymmetricFactorisation extends Factorisation {
  /** Bᵀ A⁻¹ B, both triangles of it, for about half the work of a solve and a product. `b` is left as it is. */
  project(b: ComplexMatrix): ComplexMatrix;
}

/** Dense linear algebra. Any matrix may be a block of a larger one; a target must not overlap a factor. */
export interface Backend {
  readonly name: "wasm" | "blas";
  multiply(target: ComplexMatrix, left: ComplexMatrix, right: ComplexMatrix, options?: ProductOptions): void;
  multiplyReal(target: RealMatrix, left: RealMatrix, right: RealMatrix, options?: ProductOptions): void;
  /**
   * LU with row pivoting. It takes `a` over: the caller must not read or change it afterwards.
   * @throws SingularMatrixError
   */
  factorise(a: ComplexMatrix): Factorisation;
  /**
   * For A = Aᵀ (not Hermitian), of which only the lower triangle is read. Half the work of `factorise`, to
   * which it turns by itself where elimination without pivoting would lose digits. It takes `a` over.
   * @throws SingularMatrixError
   */
  factoriseSymmetric(a: ComplexMatrix): SymmetricFactorisation;
}

export class SingularMatrixError extends Error {
  override readonly name = "SingularMatrixError";
}
