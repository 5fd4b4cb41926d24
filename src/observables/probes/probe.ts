/** Numbers whose change between two solutions is measured against `scale`. A NaN stands for a number that is not to be had. */
export interface Probe {
  readonly values: ArrayLike<number>;
  readonly scale: number;
}

/** An absorption below this share of the extinction is held to that share, not to itself. */
export const WEAK_ABSORPTION = 1e-3;

function largestOf(values: ArrayLike<number>): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) if (Math.abs(values[i]) > largest) largest = Math.abs(values[i]);
  return largest;
}

/** Numbers that are held to the largest of them. */
export const together = (values: ArrayLike<number>): Probe => ({ values, scale: largestOf(values) });

/** The same for amplitudes, whose squares change twice as much as they do. */
export const amplitudesTogether = (values: ArrayLike<number>): Probe => ({
  values,
  scale: largestOf(values) / 2,
});

/** The largest relative change of any probe. */
export function changeBetween(before: readonly Probe[], after: readonly Probe[]): number {
  let largest = 0;
  for (const [p, { values, scale }] of after.entries()) {
    for (let i = 0; i < values.length && scale > 0; i++) {
      const change = Math.abs(values[i] - before[p].values[i]) / scale;
      if (change > largest) largest = change;
    }
  }
  return largest;
}
