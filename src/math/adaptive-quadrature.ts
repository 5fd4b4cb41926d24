import { gaussLegendre } from "./quadrature.js";

export type Interval = readonly [from: number, to: number];

export interface Refinement {
  /** Ascending. On each, the rule agrees with itself on the two halves. */
  readonly panels: readonly Interval[];
  readonly integral: readonly number[];
  /** The largest integral of a component's magnitude, to which the tolerance refers. */
  readonly magnitude: number;
  readonly converged: boolean;
}

export interface RefinementLimits {
  /** Of the Gauss rule on a panel. */
  readonly nodes: number;
  readonly tolerance: number;
  readonly mostPanels: number;
}

/** A panel halved so often is as narrow as doubles can place its nodes. */
const MOST_HALVINGS = 44;

/** Integrates a vector of functions over some intervals, halving each until its integral stands still. */
export function refinePanels(
  integrand: (x: number) => ArrayLike<number>,
  intervals: readonly Interval[],
  { nodes: count, tolerance, mostPanels }: RefinementLimits,
): Refinement {
  const { nodes, weights } = gaussLegendre(count, 0, 1);
  let magnitude = 0;
  const estimate = ([from, to]: Interval): number[] => {
    const sums: number[] = [];
    const sizes: number[] = [];
    for (let j = 0; j < count; j++) {
      const values = integrand(from + (to - from) * nodes[j]);
      const weight = (to - from) * weights[j];
      for (let i = 0; i < values.length; i++) {
        sums[i] = (sums[i] ?? 0) + weight * values[i];
        sizes[i] = (sizes[i] ?? 0) + weight * Math.abs(values[i]);
      }
    }
    for (const size of sizes) magnitude = Math.max(magnitude, size);
    return sums;
  };

  const panels: Interval[] = [];
  const integral: number[] = [];
  let converged = true;
  const refine = ([from, to]: Interval, whole: number[], halvings: number): void => {
    const halves: Interval[] = [
      [from, (from + to) / 2],
      [(from + to) / 2, to],
    ];
    const [left, right] = halves.map(estimate);
    const settled = whole.every((value, i) => Math.abs(left[i] + right[i] - value) <= tolerance * magnitude);
    if (!settled && halvings < MOST_HALVINGS && panels.length < mostPanels) {
      refine(halves[0], left, halvings + 1);
      refine(halves[1], right, halvings + 1);
      return;
    }
    converged &&= settled;
    panels.push([from, to]);
    for (let i = 0; i < whole.length; i++) integral[i] = (integral[i] ?? 0) + left[i] + right[i];
  };
  for (const [i, whole] of intervals.map(estimate).entries()) refine(intervals[i], whole, 0);
  return { panels, integral, magnitude, converged };
}
