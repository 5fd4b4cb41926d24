import type { ComplexMatrix } from "../../linalg/matrix.js";
import { ELECTRIC, MAGNETIC } from "../../waves/modes.js";

export interface Wave {
  /** MAGNETIC or ELECTRIC. */
  readonly type: number;
  readonly n: number;
}

export const lowestOrder = (m: number): number => Math.max(1, m);

/** The rows of the block of m in an `AxialTMatrix`. */
export const blockSize = (m: number, order: number): number => 2 * Math.max(0, order - lowestOrder(m) + 1);

/**
 * The waves of one m, in classes that do not couple: by the parity of n + type on a mirrored body. Each class
 * ascends in n, so that the equations of a lower order are the leading part of those of a higher one.
 */
export function waveClasses(m: number, order: number, mirrored: boolean): Wave[][] {
  const classes: Wave[][] = mirrored ? [[], []] : [[]];
  for (let n = lowestOrder(m); n <= order; n++) {
    for (const type of [MAGNETIC, ELECTRIC]) classes[mirrored ? (n + type) % 2 : 0].push({ type, n });
  }
  return classes;
}

/** The rows that the waves have in the block of m. */
export function placesOf(waves: readonly Wave[], m: number, order: number): number[] {
  const half = blockSize(m, order) / 2;
  return waves.filter(({ n }) => n <= order).map(({ type, n }) => type * half + n - lowestOrder(m));
}

/** Writes `factor` times the transpose of one class's matrix into the block of its m. */
export function placeTransposed(
  target: ComplexMatrix,
  places: readonly number[],
  { data, stride }: ComplexMatrix,
  factor: number,
): void {
  const entries = target.data;
  for (let j = 0; j < places.length; j++) {
    const column = places[j] * target.stride;
    for (let i = 0; i < places.length; i++) {
      const to = 2 * (places[i] + column);
      const from = 2 * (j + i * stride);
      entries[to] = factor * data[from];
      entries[to + 1] = factor * data[from + 1];
    }
  }
}
