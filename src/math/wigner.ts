/** Below this the start of the recurrence is carried with a separate exponent, so that it cannot underflow. */
const TINY = 2 ** -500;

/**
 * Wigner's dⁿ_mk(θ) for n = 0 … maxOrder, zero below n = max(|m|, |k|), with d¹₁₀ = −sin θ/√2. Upward in n,
 * the stable direction:
 *
 *     n √(((n+1)² − m²)((n+1)² − k²)) dⁿ⁺¹ = (2n+1)(n(n+1) cos θ − mk) dⁿ − (n+1) √((n² − m²)(n² − k²)) dⁿ⁻¹
 */
export function wignerSeries(
  m: number,
  k: number,
  theta: number,
  maxOrder: number,
  series: Float64Array = new Float64Array(maxOrder + 1),
): Float64Array {
  const first = Math.max(Math.abs(m), Math.abs(k));
  series.fill(0, 0, maxOrder + 1);
  if (first > maxOrder) return series;

  // d^first = ±√C(a + b, a) · sinᵃ(θ/2) · cosᵇ(θ/2)
  const a = Math.abs(m - k);
  const b = Math.abs(m + k);
  const sinHalf = Math.sin(theta / 2);
  const cosHalf = Math.cos(theta / 2);
  let value = m > k && a % 2 === 1 ? -1 : 1;
  let scalings = 0;
  for (let j = 1; j <= a + b; j++) {
    value *= j <= b ? cosHalf : sinHalf * Math.sqrt(j / (j - b));
    if (value !== 0 && Math.abs(value) < TINY) {
      value /= TINY;
      scalings++;
    } else if (scalings > 0 && Math.abs(value) > 1) {
      value *= TINY;
      scalings--;
    }
  }

  const cos = Math.cos(theta);
  let previous = 0;
  let root = 0;
  for (let n = first; n <= maxOrder; n++) {
    series[n] = scalings === 0 ? value : scalings === 1 ? value * TINY : 0;
    const nextRoot = Math.sqrt(((n + 1) * (n + 1) - m * m) * ((n + 1) * (n + 1) - k * k));
    const next =
      n === 0
        ? cos
        : ((2 * n + 1) * (n * (n + 1) * cos - m * k) * value - (n + 1) * root * previous) / (n * nextRoot);
    previous = value;
    value = next;
    root = nextRoot;
    if (scalings > 0 && Math.abs(value) > 1) {
      value *= TINY;
      previous *= TINY;
      scalings--;
    }
  }
  return series;
}
