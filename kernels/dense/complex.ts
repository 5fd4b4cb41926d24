/** i z */
export function turned(z: v128): v128 {
  return v128.xor(v128.shuffle<f64>(z, z, 1, 0), f64x2(-0.0, 0.0));
}

export function times(a: v128, b: v128): v128 {
  const real = f64x2.mul(a, v128.shuffle<f64>(b, b, 0, 0));
  return f64x2.add(real, f64x2.mul(turned(a), v128.shuffle<f64>(b, b, 1, 1)));
}

/** |Re z| + |Im z| */
export function size(z: v128): f64 {
  return abs(f64x2.extract_lane(z, 0)) + abs(f64x2.extract_lane(z, 1));
}

/** 1 / z, scaled so that |z|² cannot overflow. */
export function reciprocal(z: v128): v128 {
  const scale = 1.0 / size(z);
  const re = f64x2.extract_lane(z, 0) * scale;
  const im = f64x2.extract_lane(z, 1) * scale;
  return f64x2.mul(f64x2(re, -im), f64x2.splat(scale / (re * re + im * im)));
}

/** One of the two square roots; NaN where |z|² leaves the range of doubles. */
export function root(z: v128): v128 {
  const re = f64x2.extract_lane(z, 0);
  const im = f64x2.extract_lane(z, 1);
  const square = re * re + im * im;
  if (!(square > 1e-290 && square < 1e290)) return f64x2.splat(NaN);
  const large = sqrt(0.5 * (sqrt(square) + abs(re)));
  const small = (0.5 * im) / large;
  return re >= 0 ? f64x2(large, small) : f64x2(small, large);
}
