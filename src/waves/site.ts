import type { ComplexMatrix } from "../linalg/matrix.js";
import type { Vector3 } from "../math/geometry.js";
import { powerOfTwo } from "../math/power-of-two.js";
import { harmonicCount } from "./modes.js";

/** A centre of expansion. */
export interface Site {
  readonly position: Vector3;
  readonly order: number;
  /** For n = 0 … order, as from `balanceExponents`. A translation's row or column n is divided by 2^eₙ. */
  readonly exponents: Int32Array;
}

/** A site whose coefficients are not scaled. */
export function plainSite(position: Vector3, order: number): Site {
  return { position, order, exponents: new Int32Array(order + 1) };
}

/** Multiplies the rows of order n by weight(n). */
export function weighOrders(matrix: ComplexMatrix, order: number, weight: (n: number) => number): void {
  const { data, stride } = matrix;
  const half = 2 * harmonicCount(order);
  for (let n = 1; n <= order; n++) {
    const factor = weight(n);
    for (let column = 0; column < matrix.columns; column++) {
      const start = 2 * column * stride;
      for (let i = start + 2 * harmonicCount(n - 1); i < start + 2 * harmonicCount(n); i++) {
        data[i] *= factor;
        data[i + half] *= factor;
      }
    }
  }
}

/** Divides the rows of order n by 2^eₙ. This balances regular coefficients, and unbalances outgoing ones. */
export function divideByBalance(matrix: ComplexMatrix, { order, exponents }: Site): void {
  weighOrders(matrix, order, (n) => powerOfTwo(-exponents[n]));
}
