/** dₙ = dⁿ₀ₘ(θ), πₙ = m dₙ/sin θ and τₙ = ddₙ/dθ, at index n · nodes + node. Set for n ≥ m only. */
export interface AngularTables {
  readonly d: Float64Array;
  readonly pi: Float64Array;
  readonly tau: Float64Array;
}

export function angularTables(order: number, nodes: number): AngularTables {
  const length = (order + 1) * nodes;
  return { d: new Float64Array(length), pi: new Float64Array(length), tau: new Float64Array(length) };
}

/** Legendre's polynomials, with τₙ = cos θ τₙ₋₁ − n sin θ dₙ₋₁, which does not cancel at the poles. */
function fillZonal({ d, pi, tau }: AngularTables, order: number, cos: Float64Array, sin: Float64Array): void {
  const count = cos.length;
  d.fill(1, 0, count);
  tau.fill(0, 0, count);
  pi.fill(0);
  for (let n = 1; n <= order; n++) {
    for (let j = 0, at = n * count; j < count; j++, at++) {
      const twoBelow = n > 1 ? d[at - 2 * count] : 0;
      d[at] = ((2 * n - 1) * cos[j] * d[at - count] - (n - 1) * twoBelow) / n;
      tau[at] = cos[j] * tau[at - count] - n * sin[j] * d[at - count];
    }
  }
}

/**
 * For m ≥ 0, from dₘ = sinᵐθ ∏ⱼ √((2j − 1)/2j), which leaves out the Condon–Shortley phase, by
 *
 *     √(n² − m²) πₙ = (2n − 1) cos θ πₙ₋₁ − √((n − 1)² − m²) πₙ₋₂,      m τₙ = n cos θ πₙ − √(n² − m²) πₙ₋₁
 */
export function fillAngularTables(
  tables: AngularTables,
  m: number,
  order: number,
  { cos, sin }: { cos: Float64Array; sin: Float64Array },
): void {
  if (m === 0) {
    fillZonal(tables, order, cos, sin);
    return;
  }
  const { d, pi, tau } = tables;
  const count = cos.length;
  let start = m;
  for (let j = 1; j <= m; j++) start *= Math.sqrt((2 * j - 1) / (2 * j));
  for (let j = 0, at = m * count; j < count; j++, at++) {
    pi[at - count] = 0;
    pi[at] = start * sin[j] ** (m - 1);
    d[at] = (pi[at] * sin[j]) / m;
    tau[at] = cos[j] * pi[at];
  }
  const inverse = 1 / m;
  for (let n = m + 1; n <= order; n++) {
    const root = Math.sqrt(n * n - m * m);
    const near = (2 * n - 1) / root;
    const far = Math.sqrt((n - 1) * (n - 1) - m * m) / root;
    for (let j = 0, at = n * count; j < count; j++, at++) {
      const value = near * cos[j] * pi[at - count] - far * pi[at - 2 * count];
      pi[at] = value;
      d[at] = value * sin[j] * inverse;
      tau[at] = (n * cos[j] * value - root * pi[at - count]) * inverse;
    }
  }
}
