// Double-double arithmetic, two numbers at a time. A pair takes 32 bytes: both high parts, then both low parts.
// In a real vector the pair is two neighbouring entries; in a complex matrix, the real and the imaginary part.

const PAIR: usize = 32;

/** The upper 26 bits, so that products of halves are exact. */
function upperHalf(a: v128): v128 {
  const stretched = f64x2.mul(a, f64x2.splat(134217729.0));
  return f64x2.sub(stretched, f64x2.sub(stretched, a));
}

/** What the rounded product of the high parts leaves out of (a + aLow)(b + bLow). */
function productError(a: v128, aLow: v128, b: v128, bLow: v128): v128 {
  const a1 = inline.always(upperHalf(a));
  const b1 = inline.always(upperHalf(b));
  const a2 = f64x2.sub(a, a1);
  const b2 = f64x2.sub(b, b1);
  let error = f64x2.sub(f64x2.mul(a1, b1), f64x2.mul(a, b));
  error = f64x2.add(f64x2.add(f64x2.add(error, f64x2.mul(a1, b2)), f64x2.mul(a2, b1)), f64x2.mul(a2, b2));
  return f64x2.add(error, f64x2.add(f64x2.mul(a, bLow), f64x2.mul(aLow, b)));
}

/** What rounding leaves out of a + b. */
function sumError(a: v128, b: v128): v128 {
  const sum = f64x2.add(a, b);
  const part = f64x2.sub(sum, a);
  return f64x2.add(f64x2.sub(a, f64x2.sub(sum, part)), f64x2.sub(b, part));
}

/** The pair at `target` += (a + aLow)(b + bLow). */
function addProduct(target: usize, a: v128, aLow: v128, b: v128, bLow: v128): void {
  const product = f64x2.mul(a, b);
  const old = v128.load(target);
  const sum = f64x2.add(old, product);
  const errors = f64x2.add(
    inline.always(sumError(old, product)),
    inline.always(productError(a, aLow, b, bLow)),
  );
  const low = f64x2.add(v128.load(target, 16), errors);
  const high = f64x2.add(sum, low);
  v128.store(target, high);
  v128.store(target, f64x2.sub(low, f64x2.sub(high, sum)), 16);
}

/** target += (high + low) · a · b, entry by entry. */
export function accumulate(bytes: usize, target: usize, a: usize, b: usize, high: f64, low: f64): void {
  for (let at: usize = 0; at < bytes; at += PAIR) {
    const x = v128.load(a + at);
    const y = v128.load(b + at);
    const error = inline.always(productError(x, v128.load(a + at, 16), y, v128.load(b + at, 16)));
    inline.always(addProduct(target + at, f64x2.mul(x, y), error, f64x2.splat(high), f64x2.splat(low)));
  }
}

/** Adds the two halves of a pair, and stores the high and the low part of the sum. */
function storeTotal(target: usize, high: v128, low: v128): void {
  const other = v128.shuffle<f64>(high, high, 1, 0);
  const sum = f64x2.add(high, other);
  const rest = f64x2.add(sumError(high, other), f64x2.add(low, v128.shuffle<f64>(low, low, 1, 0)));
  store<f64>(target, f64x2.extract_lane(f64x2.add(sum, rest), 0));
  store<f64>(target, f64x2.extract_lane(sumError(sum, rest), 0), 8);
}

/** Stores a · b and then a · c, each as its high and its low part. */
export function dots(bytes: usize, target: usize, a: usize, b: usize, c: usize): void {
  let first = f64x2.splat(0);
  let firstLow = first;
  let second = first;
  let secondLow = first;
  for (let at: usize = 0; at < bytes; at += PAIR) {
    const x = v128.load(a + at);
    const xLow = v128.load(a + at, 16);
    const y = v128.load(b + at);
    const z = v128.load(c + at);
    const xy = f64x2.mul(x, y);
    const xz = f64x2.mul(x, z);
    const xyError = inline.always(productError(x, xLow, y, v128.load(b + at, 16)));
    const xzError = inline.always(productError(x, xLow, z, v128.load(c + at, 16)));
    firstLow = f64x2.add(firstLow, f64x2.add(xyError, inline.always(sumError(first, xy))));
    secondLow = f64x2.add(secondLow, f64x2.add(xzError, inline.always(sumError(second, xz))));
    first = f64x2.add(first, xy);
    second = f64x2.add(second, xz);
  }
  storeTotal(target, first, firstLow);
  storeTotal(target + 16, second, secondLow);
}

/** target += factor · source, over `count` complex numbers. The factor is a complex number in memory. */
export function addMultiple(count: usize, target: usize, source: usize, factor: usize, sign: f64): void {
  const along = f64x2.splat(sign);
  const across = f64x2.replace_lane(along, 0, -sign);
  const re = f64x2.mul(along, v128.load_splat<f64>(factor));
  const reLow = f64x2.mul(along, v128.load_splat<f64>(factor, 16));
  const im = f64x2.mul(across, v128.load_splat<f64>(factor, 8));
  const imLow = f64x2.mul(across, v128.load_splat<f64>(factor, 24));
  for (let at: usize = 0; at < count * PAIR; at += PAIR) {
    const x = v128.load(source + at);
    const low = v128.load(source + at, 16);
    inline.always(addProduct(target + at, x, low, re, reLow));
    inline.always(
      addProduct(target + at, v128.shuffle<f64>(x, x, 1, 0), v128.shuffle<f64>(low, low, 1, 0), im, imLow),
    );
  }
}
