/**
 * √(2s + 1) Pₛ at points of [−1, 1], for the `count` degrees s below `nodes`, from the highest down. Weighted by one of
 * these, Gauss's rule with that many nodes sums a resolved integrand to nearly nothing, and unresolved ripple to about
 * the error that it leaves in the integral.
 */
export function nullRules(points: ArrayLike<number>, nodes: number, count: number): Float64Array[] {
  const rules = Array.from({ length: count }, () => new Float64Array(points.length));
  for (let i = 0; i < points.length; i++) {
    let before = 0;
    let value = 1;
    for (let s = 0; s < nodes; s++) {
      if (nodes - s <= count) rules[nodes - 1 - s][i] = Math.sqrt(2 * s + 1) * value;
      const next = ((2 * s + 1) * points[i] * value - s * before) / (s + 1);
      before = value;
      value = next;
    }
  }
  return rules;
}

/** The mean square of what these rules make of `terms`, which are the integrand times the weights. */
export function meanSquare(rules: readonly Float64Array[], terms: ArrayLike<number>): number {
  let squares = 0;
  for (const rule of rules) {
    let sum = 0;
    for (let i = 0; i < terms.length; i++) sum += rule[i] * terms[i];
    squares += sum * sum;
  }
  return squares / rules.length;
}
