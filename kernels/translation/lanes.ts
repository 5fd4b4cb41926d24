/**
 * Bytes of one harmonic (n, m) of a panel, which is two columns: Re and Im of the first, then of the second. The
 * lanes of each are the helicities +1 and −1, which no translation mixes.
 */
export const HARMONIC: usize = 64;

/** Where the harmonic (n, 0) lies in a vector. */
export function centreOf(n: i32): usize {
  return <usize>(n * (n + 1) - 1) * HARMONIC;
}

export function splat(address: usize): v128 {
  return v128.load64_splat(address);
}

/** a x + b y */
export function sum(a: v128, x: v128, b: v128, y: v128): v128 {
  return f64x2.add(f64x2.mul(a, x), f64x2.mul(b, y));
}

/** a x − b y */
export function difference(a: v128, x: v128, b: v128, y: v128): v128 {
  return f64x2.sub(f64x2.mul(a, x), f64x2.mul(b, y));
}

/** total + a x */
export function plus(total: v128, a: v128, x: v128): v128 {
  return f64x2.add(total, f64x2.mul(a, x));
}

export function swapped(x: v128): v128 {
  return v128.shuffle<f64>(x, x, 1, 0);
}

export function scaled(factor: f64, x: v128): v128 {
  return f64x2.mul(f64x2.splat(factor), x);
}

/** Stores x + y at `upper` and x − y at `lower`. */
export function butterfly(upper: usize, lower: usize, x: v128, y: v128): void {
  v128.store(lower, f64x2.sub(x, y));
  v128.store(upper, f64x2.add(x, y));
}
