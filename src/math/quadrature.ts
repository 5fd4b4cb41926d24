export interface QuadratureRule {
  readonly nodes: Float64Array;
  readonly weights: Float64Array;
}

/** Newton's method converges quadratically: after a step this small, one more reaches rounding. */
const NEWTON_STEP = 1e-9;
/** Nodes crowd towards 1, and there the step must also be below this share of 1 − x. */
const NEWTON_SHARE = 1e-5;

const lastStepAt = (x: number): number =>
  Math.max(Number.EPSILON, Math.min(NEWTON_STEP, NEWTON_SHARE * (1 - x)));

/** Pₙ(x) and Pₙ′(x), for |x| < 1. */
function legendre(n: number, x: number): { value: number; slope: number } {
  let value = 1;
  let previous = 0;
  for (let j = 1; j <= n; j++) {
    const next = ((2 * j - 1) * x * value - (j - 1) * previous) / j;
    previous = value;
    value = next;
  }
  return { value, slope: (n * (previous - x * value)) / ((1 - x) * (1 + x)) };
}

/** The Gauss–Legendre rule on [from, to], nodes ascending; exact for polynomials of degree 2·count − 1. */
export function gaussLegendre(count: number, from = -1, to = 1): QuadratureRule {
  const nodes = new Float64Array(count);
  const weights = new Float64Array(count);
  const middle = (from + to) / 2;
  const half = (to - from) / 2;
  for (let i = 0; 2 * i < count; i++) {
    let x = Math.cos((Math.PI * (i + 0.75)) / (count + 0.5));
    for (let step = 1; Math.abs(step) > lastStepAt(x); ) {
      const { value, slope } = legendre(count, x);
      step = value / slope;
      x -= step;
    }
    const { value, slope } = legendre(count, x);
    const step = value / slope;
    nodes[i] = middle - half * (x - step);
    nodes[count - 1 - i] = middle + half * (x - step);
    // w = 2(1 − x²)/u², where u = (1 − x²)Pₙ′ is stationary at a root, so only 1 − x² needs the last step.
    weights[i] = (2 * half * (1 - x + step) * (1 + x - step)) / ((1 - x) * (1 + x) * slope) ** 2;
    weights[count - 1 - i] = weights[i];
  }
  return { nodes, weights };
}
