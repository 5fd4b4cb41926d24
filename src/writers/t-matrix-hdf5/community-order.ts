import type { TMatrix } from "../../config/t-matrix.js";
import { ELECTRIC, harmonicIndex, modeCount } from "../../waves/modes.js";
import { forEachEntry, type Mode, modesUpTo } from "../../waves/t-matrix.js";

/** The row of a wave in a .tmat.h5 file: by n, then by m, and electric before magnetic. It does not depend on the cutoff. */
export function communityIndex({ type, n, m }: Mode): number {
  return 2 * harmonicIndex(n, m) + (type === ELECTRIC ? 0 : 1);
}

/**
 * The entries by rows in that sequence, each as Re, Im: all, or `count` rows from `first`. The format's waves are ours
 * times i, which cancels.
 */
export function communityMatrix(
  tMatrix: TMatrix,
  first = 0,
  count: number = modeCount(tMatrix.order),
): Float64Array {
  const size = modeCount(tMatrix.order);
  const entries = new Float64Array(2 * size * count);
  if (tMatrix.structure === "dense") {
    const { data, stride } = tMatrix.matrix;
    const ours = new Int32Array(size);
    for (const [index, mode] of modesUpTo(tMatrix.order).entries()) ours[communityIndex(mode)] = index;
    for (let j = 0; j < size; j++) {
      for (let i = 0; i < count; i++) {
        const from = 2 * (ours[first + i] + ours[j] * stride);
        entries[2 * (size * i + j)] = data[from];
        entries[2 * (size * i + j) + 1] = data[from + 1];
      }
    }
    return entries;
  }
  forEachEntry(tMatrix, tMatrix.order, (row, column, re, im) => {
    const i = communityIndex(row) - first;
    if (i < 0 || i >= count) return;
    const at = 2 * (size * i + communityIndex(column));
    entries[at] = re;
    entries[at + 1] = im;
  });
  return entries;
}
