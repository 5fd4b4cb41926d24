import type { Scatterer } from "../../config/particle.js";
import { ELECTRIC, MAGNETIC, modeCount, modeIndex } from "../../waves/modes.js";

/** MSTM's waves are √(2π) times ours, so our coefficients are √(2π) times its own. T-matrices are the same. */
export const WAVE_NORM = Math.sqrt(2 * Math.PI);

/** MSTM's mode 1 (TM) is the N wave, and mode 2 (TE) the M wave. */
export function mstmMode(p: number, n: number, m: number, order: number): number {
  return modeIndex(p === 1 ? ELECTRIC : MAGNETIC, n, m, order);
}

/** Visits n = 1 … order and m = −n … n, the sequence of MSTM's files. */
export function forEachHarmonic(order: number, visit: (n: number, m: number) => void): void {
  for (let n = 1; n <= order; n++) for (let m = -n; m <= n; m++) visit(n, m);
}

/** Visits the columns (l, k, q) of order l of a T-matrix file. */
export function forEachColumn(l: number, visit: (k: number, q: number) => void): void {
  for (let k = -l; k <= l; k++) for (const q of [1, 2]) visit(k, q);
}

/**
 * The unknowns: an outgoing expansion for each sphere, and after all those a regular one inside each container.
 * `starts` holds, for each sphere, the first row of its one or two expansions.
 */
export function coefficientRows(scatterers: readonly Scatterer[]): { starts: number[][]; size: number } {
  const containers = new Set(scatterers.map(({ container }) => container));
  const starts = scatterers.map((): number[] => []);
  let size = 0;
  for (const isInside of [false, true]) {
    for (const [index, { order }] of scatterers.entries()) {
      if (isInside && !containers.has(index)) continue;
      starts[index].push(size);
      size += modeCount(order);
    }
  }
  return { starts, size };
}
