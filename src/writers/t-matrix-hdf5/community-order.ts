import type { TMatrix } from "../../config/t-matrix.js";
import { ELECTRIC, harmonicIndex, modeCount } from "../../waves/modes.js";
import { forEachEntry, type Mode } from "../../waves/t-matrix.js";

/** The row of a wave in a .tmat.h5 file: by n, then by m, and electric before magnetic. It does not depend on the cutoff. */
export function communityIndex({ type, n, m }: Mode): number {
  return 2 * harmonicIndex(n, m) + (type === ELECTRIC ? 0 : 1);
}

/** The entries by rows in that sequence, each as Re, Im. The format's waves are ours times i, which cancels. */
export function communityMatrix(tMatrix: TMatrix): Float64Array {
  const size = modeCount(tMatrix.order);
  const entries = new Float64Array(2 * size * size);
  forEachEntry(tMatrix, tMatrix.order, (row, column, re, im) => {
    const at = 2 * (size * communityIndex(row) + communityIndex(column));
    entries[at] = re;
    entries[at + 1] = im;
  });
  return entries;
}
