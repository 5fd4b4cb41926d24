import { add, type Complex, conj, div, mul, ONE, scale, sub, ZERO } from "./complex.js";

/** A complex 2 × 2 matrix, by columns. */
export type Matrix2 = readonly [a11: Complex, a21: Complex, a12: Complex, a22: Complex];

export const diagonal2 = (a11: Complex, a22: Complex): Matrix2 => [a11, ZERO, ZERO, a22];

export const ZERO2: Matrix2 = diagonal2(ZERO, ZERO);

export function isDiagonal2(a: Matrix2): boolean {
  return a[1].re === 0 && a[1].im === 0 && a[2].re === 0 && a[2].im === 0;
}

export function add2(a: Matrix2, b: Matrix2): Matrix2 {
  return [add(a[0], b[0]), add(a[1], b[1]), add(a[2], b[2]), add(a[3], b[3])];
}

export function sub2(a: Matrix2, b: Matrix2): Matrix2 {
  return [sub(a[0], b[0]), sub(a[1], b[1]), sub(a[2], b[2]), sub(a[3], b[3])];
}

export function scale2(a: Matrix2, factor: number): Matrix2 {
  return [scale(a[0], factor), scale(a[1], factor), scale(a[2], factor), scale(a[3], factor)];
}

export const adjoint2 = (a: Matrix2): Matrix2 => [conj(a[0]), conj(a[2]), conj(a[1]), conj(a[3])];

export const trace2 = (a: Matrix2): Complex => add(a[0], a[3]);

export function mul2(a: Matrix2, b: Matrix2): Matrix2 {
  return [
    add(mul(a[0], b[0]), mul(a[2], b[1])),
    add(mul(a[1], b[0]), mul(a[3], b[1])),
    add(mul(a[0], b[2]), mul(a[2], b[3])),
    add(mul(a[1], b[2]), mul(a[3], b[3])),
  ];
}

/** A diagonal matrix is inverted entry by entry, which keeps a tiny real part accurate. */
export function inverse2(a: Matrix2): Matrix2 {
  if (isDiagonal2(a)) return diagonal2(div(ONE, a[0]), div(ONE, a[3]));
  const determinant = sub(mul(a[0], a[3]), mul(a[1], a[2]));
  const negative = scale(determinant, -1);
  return [div(a[3], determinant), div(a[1], negative), div(a[2], negative), div(a[0], determinant)];
}

/** a⁻¹ b */
export const solve2 = (a: Matrix2, b: Matrix2): Matrix2 => mul2(inverse2(a), b);
