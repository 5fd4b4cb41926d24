import type { Backend } from "../../linalg/backend.js";
import { type Dense, mirrorUpper, part, product, subtractUpperProduct, transposeInto } from "./dense.js";

/** Up to this size, plain loops beat calls to the back end. */
const SMALL = 12;

function invertSmallReal({ rows, stride, data }: Dense): void {
  for (let k = 0; k < rows; k++) {
    const pivot = k * stride;
    const inverse = 1 / data[pivot + k];
    data[pivot + k] = 1;
    for (let i = 0; i < rows; i++) data[pivot + i] *= inverse;
    for (let j = 0; j < rows; j++) {
      if (j === k) continue;
      const column = j * stride;
      const factor = data[column + k];
      data[column + k] = 0;
      for (let i = 0; i < rows; i++) data[column + i] -= factor * data[pivot + i];
    }
  }
}

function invertSmallComplex({ rows, stride, data }: Dense): void {
  for (let k = 0; k < rows; k++) {
    const pivot = 2 * k * stride;
    const norm = data[pivot + 2 * k] ** 2 + data[pivot + 2 * k + 1] ** 2;
    const inverseRe = data[pivot + 2 * k] / norm;
    const inverseIm = -data[pivot + 2 * k + 1] / norm;
    data[pivot + 2 * k] = 1;
    data[pivot + 2 * k + 1] = 0;
    for (let i = pivot; i < pivot + 2 * rows; i += 2) {
      const re = data[i];
      data[i] = re * inverseRe - data[i + 1] * inverseIm;
      data[i + 1] = re * inverseIm + data[i + 1] * inverseRe;
    }
    for (let j = 0; j < rows; j++) {
      if (j === k) continue;
      const column = 2 * j * stride;
      const re = data[column + 2 * k];
      const im = data[column + 2 * k + 1];
      data[column + 2 * k] = 0;
      data[column + 2 * k + 1] = 0;
      for (let i = 0; i < 2 * rows; i += 2) {
        data[column + i] -= re * data[pivot + i] - im * data[pivot + i + 1];
        data[column + i + 1] -= re * data[pivot + i + 1] + im * data[pivot + i];
      }
    }
  }
}

function quarters(matrix: Dense, split: number): [a: Dense, b: Dense, below: Dense, c: Dense] {
  const rest = matrix.rows - split;
  return [
    part(matrix, 0, 0, split, split),
    part(matrix, 0, split, split, rest),
    part(matrix, split, 0, rest, split),
    part(matrix, split, split, rest, rest),
  ];
}

/**
 * Eliminates the first `count` unknowns of a symmetric matrix:
 *
 *     | A   B |      | A⁻¹     B             |
 *     | Bᵀ  C |  →   | BᵀA⁻¹   C − BᵀA⁻¹B    |
 */
export function eliminate(backend: Backend, matrix: Dense, count: number): void {
  const [a, b, below, c] = quarters(matrix, count);
  invertSymmetric(backend, a);
  product(backend, below, b, a, { left: "transpose" });
  subtractUpperProduct(backend, c, below, b);
  mirrorUpper(c);
}

/**
 * Inverts a symmetric (not Hermitian) matrix in place, in n³/2 multiplications, nearly all of them in products:
 * LU would take 4n³/3. It does not pivot. The matrices of a thin shell are close to definite, and a loss of
 * digits would show in the error estimate, which compares independent runs.
 */
export function invertSymmetric(backend: Backend, matrix: Dense): void {
  if (matrix.rows <= SMALL) {
    (matrix.width === 1 ? invertSmallReal : invertSmallComplex)(matrix);
    return;
  }
  const split = 4 * Math.round(matrix.rows / 8);
  const [a, b, below, c] = quarters(matrix, split);
  eliminate(backend, matrix, split);
  invertSymmetric(backend, c);
  product(backend, b, below, c, { left: "transpose", scale: -1 });
  subtractUpperProduct(backend, a, b, below);
  mirrorUpper(a);
  transposeInto(below, b);
}
