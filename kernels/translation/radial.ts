// Spherical Bessel functions of z = kd, for p = 0 … top, as (Re, Im).
import { scaled, sum, swapped } from "./lanes";

export function times(a: v128, b: v128): v128 {
  const im = f64x2.extract_lane(b, 1);
  return sum(v128.shuffle<f64>(b, b, 0, 0), a, f64x2(-im, im), swapped(a));
}

function normOf(z: v128): f64 {
  const squares = f64x2.mul(z, z);
  return f64x2.extract_lane(squares, 0) + f64x2.extract_lane(squares, 1);
}

function reciprocal(z: v128): v128 {
  const factor = 1 / normOf(z);
  return f64x2.mul(f64x2(factor, -factor), z);
}

/** fₚ · shrinkᵖ by fₚ₊₁ = (2p + 1)/z · fₚ − fₚ₋₁, from z f₀ and z f₋₁. */
function recurUpward(series: usize, top: i32, z: v128, zeroth: v128, behind: v128, shrink: f64): void {
  const inverse = reciprocal(z);
  const step = scaled(shrink, inverse);
  let current = times(zeroth, inverse);
  let previous = scaled(shrink, times(behind, inverse));
  for (let p = 0; p <= top; p++) {
    v128.store(series + ((<usize>p) << 4), current);
    const next = f64x2.sub(times(current, scaled(<f64>(2 * p + 1), step)), previous);
    previous = scaled(shrink * shrink, current);
    current = next;
  }
}

/** hₚ⁽¹⁾(z) · shrinkᵖ */
export function fillHankel(series: usize, top: i32, re: f64, im: f64, shrink: f64): void {
  NativeMath.sincos(re);
  const decay = im == 0 ? 1 : Math.exp(-im);
  const cos = decay * NativeMath.sincos_cos;
  const sin = decay * NativeMath.sincos_sin;
  recurUpward(series, top, f64x2(re, im), f64x2(sin, -cos), f64x2(cos, sin), shrink);
}

/** jₚ(z), with top ≥ 1. */
export function fillBessel(series: usize, top: i32, re: f64, im: f64): void {
  const z = f64x2(re, im);
  const size = sqrt(normOf(z));
  NativeMath.sincos(re);
  const cosh = im == 0 ? 1 : Math.cosh(im);
  const sinh = im == 0 ? 0 : Math.sinh(im);
  const sin = f64x2(NativeMath.sincos_sin * cosh, NativeMath.sincos_cos * sinh);
  const cos = f64x2(NativeMath.sincos_cos * cosh, -NativeMath.sincos_sin * sinh);
  // Upward, errors grow as exp(p² |Im z| / |z|²) below the turning point.
  if (size > <f64>(top + 1) && <f64>(top * top) * abs(im) < size * size) {
    recurUpward(series, top, z, sin, cos, 1);
    return;
  }
  // The ratios jₚ/jₚ₋₁ downward, from far enough beyond the turning point to forget their start.
  let ratio = f64x2.splat(0);
  for (let p = max(top, <i32>ceil(size)) + 10 + <i32>(8 * Math.cbrt(size)); p > 0; p--) {
    const below = f64x2.sub(f64x2(<f64>(2 * p + 1), 0), times(z, ratio));
    // Exactly on a zero of jₚ₋₁, any value at the level of rounding serves.
    ratio = times(z, reciprocal(normOf(below) > 0 ? below : f64x2(f64.EPSILON, 0)));
    if (p <= top) v128.store(series + ((<usize>p) << 4), ratio);
  }
  const zeroth = size > 0 ? times(sin, reciprocal(z)) : f64x2(1, 0);
  let current =
    size > 1 && normOf(ratio) > 1 ? times(f64x2.sub(zeroth, cos), reciprocal(z)) : times(zeroth, ratio);
  v128.store(series, zeroth);
  for (let p = 1; p <= top; p++) {
    if (p > 1) current = times(current, v128.load(series + ((<usize>p) << 4)));
    v128.store(series + ((<usize>p) << 4), current);
  }
}
