/**
 * The vector spherical waves are M_nm = z_n(kr) X_nm and N_nm = curl M_nm / k, with
 * X_nm = [(im/sin θ) Y_nm θ̂ − ∂θ Y_nm φ̂] / √(n(n+1)), orthonormal Y_nm with the Condon–Shortley phase, and
 * the time factor exp(−iωt). A vector of coefficients holds all M waves, then all N waves.
 */
export const MAGNETIC = 0;
export const ELECTRIC = 1;

/** The number of pairs (n, m) with n = 1 … order. */
export const harmonicCount = (order: number): number => order * (order + 2);

export const modeCount = (order: number): number => 2 * harmonicCount(order);

export const harmonicIndex = (n: number, m: number): number => n * (n + 1) + m - 1;

/** The place of wave (type, n, m) in a vector cut at `order`; `type` is MAGNETIC or ELECTRIC. */
export function modeIndex(type: number, n: number, m: number, order: number): number {
  return type * harmonicCount(order) + harmonicIndex(n, m);
}

/** The order n of the wave at `index` in a vector cut at `order`. */
export function orderOfMode(index: number, order: number): number {
  return Math.floor(Math.sqrt((index % harmonicCount(order)) + 1));
}
