// The square roots that the recurrences need: a record for each 0 ≤ m ≤ n, with these offsets.

/** √(n² − m²), and its inverse. */
export const ROOT: usize = 0;
export const INVERSE_ROOT: usize = 8;
/** cₙ of cos θ Yₙ = cₙ₊₁ Yₙ₊₁ + cₙ Yₙ₋₁, and its inverse. */
export const COSINE: usize = 16;
export const INVERSE_COSINE: usize = 24;
/** The parts of Yₙ₊₁ and Yₙ₋₁, of degree m − 1, in sin θ e^(−iφ) Yₙ. */
export const SINE_UP: usize = 32;
export const SINE_DOWN: usize = 40;
/** λ±(n) / √(2n(n+1)), with λ± = √((n ∓ m)(n ± m + 1)); and 1/√(n(n+1)). */
export const RAISE: usize = 48;
export const LOWER: usize = 56;
export const NORM: usize = 64;
/** d(n; n, m) / d(n − 1; n − 1, m), over −sin θ. */
export const EDGE: usize = 72;
export const RECORD: usize = 80;

export function recordOf(table: usize, n: i32, m: i32): usize {
  return table + <usize>(((n * (n + 1)) >> 1) + m) * RECORD;
}

function inverse(x: f64): f64 {
  return x > 0 ? 1 / x : 0;
}

export function constantBytes(order: i32): f64 {
  return <f64>recordOf(0, 2 * order + 2, 0);
}

export function fillConstants(table: usize, order: i32): void {
  for (let i = 0; i <= 2 * order + 1; i++) {
    for (let j = 0; j <= min(i, order + 1); j++) {
      const at = recordOf(table, i, j);
      const n = <f64>i;
      const m = <f64>j;
      const root = sqrt(n * n - m * m);
      const odd = abs(4 * n * n - 1);
      const norm = inverse(sqrt(n * (n + 1)));
      store<f64>(at, root, ROOT);
      store<f64>(at, inverse(root), INVERSE_ROOT);
      store<f64>(at, root / sqrt(odd), COSINE);
      store<f64>(at, sqrt(odd) * inverse(root), INVERSE_COSINE);
      store<f64>(at, sqrt(((n - m + 1) * (n - m + 2)) / ((2 * n + 1) * (2 * n + 3))), SINE_UP);
      store<f64>(at, sqrt(((n + m) * (n + m - 1)) / odd), SINE_DOWN);
      store<f64>(at, norm * sqrt(((n - m) * (n + m + 1)) / 2), RAISE);
      store<f64>(at, norm * sqrt(((n + m) * (n - m + 1)) / 2), LOWER);
      store<f64>(at, norm, NORM);
      store<f64>(at, sqrt(n * (n - 0.5)) * inverse(root), EDGE);
    }
  }
}
