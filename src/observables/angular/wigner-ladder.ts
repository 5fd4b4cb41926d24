import type { RealMatrix } from "../../linalg/matrix.js";

/**
 * A ladder starts from a power of sin θ, which may underflow. Up to this order, that happens only at angles
 * where the whole ladder is negligible: the worst start that matters is e^(−n/e). Small |m| and |k| have no limit.
 */
export const HIGHEST_LADDER_ORDER = 1800;

/** Polar angles in [0, π], with the functions of them that every ladder needs. */
export interface PolarAngles {
  readonly count: number;
  readonly cos: Float64Array;
  readonly logSinHalf: Float64Array;
  readonly logCosHalf: Float64Array;
}

export function polarAngles(thetas: Float64Array): PolarAngles {
  // The floor keeps 0 · log 0 from becoming NaN.
  const log = (value: number): number => Math.max(Math.log(Math.abs(value)), -Number.MAX_SAFE_INTEGER);
  return {
    count: thetas.length,
    cos: thetas.map(Math.cos),
    logSinHalf: thetas.map((theta) => log(Math.sin(theta / 2))),
    logCosHalf: thetas.map((theta) => log(Math.sin((Math.PI - theta) / 2))),
  };
}

/**
 * Visits Wigner's dⁿ_mk at many angles at once, for n = max(|m|, |k|) … maxOrder. It is the recurrence of
 * `wignerSeries` with the angles in the inner loop, so that its square roots are paid once for all of them and
 * only two orders are held. The array passed to `visit` is reused.
 */
export function climbWignerLadder(
  m: number,
  k: number,
  angles: PolarAngles,
  maxOrder: number,
  visit: (n: number, values: Float64Array) => void,
): void {
  const { count, cos, logSinHalf, logCosHalf } = angles;
  const a = Math.abs(m - k);
  const b = Math.abs(m + k);
  let logRoot = 0;
  for (let j = 1; j <= Math.min(a, b); j++) logRoot += Math.log((a + b + 1 - j) / j) / 2;
  const sign = m > k && a % 2 === 1 ? -1 : 1;
  let values = new Float64Array(count);
  let previous = new Float64Array(count);
  for (let i = 0; i < count; i++)
    values[i] = sign * Math.exp(logRoot + a * logSinHalf[i] + b * logCosHalf[i]);

  let root = 0;
  for (let n = (a + b) / 2; n <= maxOrder; n++) {
    visit(n, values);
    const nextRoot = Math.sqrt(((n + 1) * (n + 1) - m * m) * ((n + 1) * (n + 1) - k * k));
    const slope = ((2 * n + 1) * (n + 1)) / nextRoot;
    const shift = n === 0 ? 0 : ((2 * n + 1) * m * k) / (n * nextRoot);
    const back = n === 0 ? 0 : ((n + 1) * root) / (n * nextRoot);
    for (let i = 0; i < count; i++) previous[i] = (slope * cos[i] - shift) * values[i] - back * previous[i];
    const next = previous;
    previous = values;
    values = next;
    root = nextRoot;
  }
}

/** dⁿ_mk with a row for each angle, and a column for each n = max(|m|, |k|) … maxOrder. */
export function wignerTable(m: number, k: number, angles: PolarAngles, maxOrder: number): RealMatrix {
  const first = Math.max(Math.abs(m), Math.abs(k));
  const { count } = angles;
  const columns = maxOrder - first + 1;
  const table = new Float64Array(count * columns);
  climbWignerLadder(m, k, angles, maxOrder, (n, values) => table.set(values, (n - first) * count));
  return { rows: count, columns, stride: count, values: table };
}
