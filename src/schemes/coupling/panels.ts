// The kernel's vectors. A panel holds two columns, site after site. Each harmonic (n, m) has Re and Im of the first
// column and then of the second, each for the helicities +1 and −1: the coefficients of W± = M ± N.
import type { ComplexMatrix } from "../../linalg/matrix.js";
import { harmonicCount } from "../../waves/modes.js";
import type { Port } from "../cluster.js";

/** Doubles for each harmonic of a panel. */
export const HARMONIC = 8;

/** Writes a column of the ports' rows into its half of a panel, which begins at `start`. */
export function packColumn(
  heap: Float64Array,
  start: number,
  ports: readonly Port[],
  { data, stride }: ComplexMatrix,
  column: number,
): void {
  let at = start;
  for (const { order, offset } of ports) {
    const half = 2 * harmonicCount(order);
    const first = 2 * (offset + column * stride);
    for (let i = first; i < first + half; i += 2, at += HARMONIC) {
      heap[at] = 0.5 * (data[i] + data[i + half]);
      heap[at + 1] = 0.5 * (data[i] - data[i + half]);
      heap[at + 2] = 0.5 * (data[i + 1] + data[i + half + 1]);
      heap[at + 3] = 0.5 * (data[i + 1] - data[i + half + 1]);
    }
  }
}

/** Adds a half of a panel to a column of the ports' rows. */
export function unpackColumn(
  heap: Float64Array,
  start: number,
  ports: readonly Port[],
  { data, stride }: ComplexMatrix,
  column: number,
): void {
  let at = start;
  for (const { order, offset } of ports) {
    const half = 2 * harmonicCount(order);
    const first = 2 * (offset + column * stride);
    for (let i = first; i < first + half; i += 2, at += HARMONIC) {
      data[i] += heap[at] + heap[at + 1];
      data[i + half] += heap[at] - heap[at + 1];
      data[i + 1] += heap[at + 2] + heap[at + 3];
      data[i + half + 1] += heap[at + 2] - heap[at + 3];
    }
  }
}
