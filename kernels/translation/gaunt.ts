// The planes of shift.ts as sums of Gaunt's integrals, which hold their digits at any order. The formulas are those of
// src/waves/gaunt-translation.ts. The lanes take two of the orders p = ν − n + 2q at a time.
import { difference, plus } from "./lanes";

/** Bytes for two values of q: Re and Im of the radial term, its level, and g at this m and at the one before. */
const TERMS: usize = 80;

/** The work space, which begins with the radial functions. */
export function sumBytes(narrow: i32, wide: i32): usize {
  return ((<usize>(narrow + wide + 1)) << 4) + <usize>(narrow / 2 + 1) * TERMS;
}

/** The terms of (ν, n) at m = n, where that of q = 0 has the integral `weight`. */
function startTerms(terms: usize, series: usize, nu: i32, n: i32, weight: f64, ratio: f64): void {
  memory.fill(terms + <usize>(n >> 1) * TERMS, 0, TERMS);
  const gap = nu - n;
  let g = weight;
  for (let q = 0; q <= n; q++) {
    const at = terms + <usize>(q >> 1) * TERMS + ((<usize>(q & 1)) << 3);
    store<f64>(at, g, 48);
    store<f64>(at, 0, 64);
    g *= <f64>((2 * (gap + q) + 1) * (n - q)) / <f64>((2 * (nu + q) + 3) * (q + 1));
  }
  let shrink = 1.0;
  for (let q = n; q >= 0; q--, shrink *= ratio) {
    const at = terms + <usize>(q >> 1) * TERMS + ((<usize>(q & 1)) << 3);
    const p = gap + 2 * q;
    const factor = <f64>(2 * p + 1) * shrink;
    store<f64>(at, factor * load<f64>(series + ((<usize>p) << 4)));
    store<f64>(at, factor * load<f64>(series + ((<usize>p) << 4), 8), 16);
    store<f64>(at, <f64>(nu * (nu + 1) + n * (n + 1) - p * (p + 1)), 32);
  }
}

/**
 * Fills the planes of m = 0 … highest, one behind the other, for ν ≤ wide.
 * @param ratio shrink²
 */
export function sumPlanes(
  planes: usize,
  work: usize,
  narrow: i32,
  wide: i32,
  highest: i32,
  ratio: f64,
): void {
  const row = (<usize>(narrow + wide + 1)) << 4;
  const planeBytes = row * (narrow + 1);
  const terms = work + row;
  for (let n = 0; n <= narrow; n++) {
    const end = terms + <usize>(n / 2 + 1) * TERMS;
    let first = (n & 1 ? -1.0 : 1.0) / sqrt(<f64>(2 * n + 1));
    for (let nu = n; nu <= wide; nu++) {
      startTerms(terms, work, nu, n, first * sqrt(<f64>(2 * nu + 1)), ratio);
      first *= (sqrt(<f64>(nu + n + 1) / <f64>(nu - n + 1)) * <f64>(2 * (nu - n) + 1)) / <f64>(2 * nu + 3);
      let raise = 0.0;
      for (let m = n; m >= 0; m--) {
        const lower = sqrt(<f64>((nu + m) * (nu - m + 1)) * <f64>((n + m) * (n - m + 1)));
        const inverse = f64x2.splat(1 / lower);
        const raises = f64x2.splat(raise);
        const square = f64x2.splat(<f64>(2 * m * m));
        let re = f64x2.splat(0);
        let im = re;
        for (let at = terms; at < end; at += TERMS) {
          const g = v128.load(at, 48);
          re = plus(re, g, v128.load(at));
          im = plus(im, g, v128.load(at, 16));
          const next = difference(f64x2.sub(v128.load(at, 32), square), g, raises, v128.load(at, 64));
          v128.store(at, f64x2.mul(next, inverse), 48);
          v128.store(at, g, 64);
        }
        raise = lower;
        if (m > highest) continue;
        const total = f64x2.add(v128.shuffle<f64>(re, im, 0, 2), v128.shuffle<f64>(re, im, 1, 3));
        v128.store(planes + planeBytes * m + row * n + ((<usize>nu) << 4), total);
      }
    }
  }
}
