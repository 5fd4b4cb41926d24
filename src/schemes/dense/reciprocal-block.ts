import type { SphericalTMatrix } from "../../config/t-matrix.js";
import type { ComplexMatrix } from "../../linalg/matrix.js";
import { entryAt, setEntry, sqrt } from "../../math/complex.js";
import { harmonicCount } from "../../waves/modes.js";
import { REAL_ENTRY } from "../../waves/real-translation.js";
import type { BasisEntries } from "../symmetry/adapted-basis.js";

/** √t for each mode of a sphere, interleaved. */
export function responseRoots({ order, entries }: SphericalTMatrix): Float64Array {
  const half = harmonicCount(order);
  const roots = new Float64Array(4 * half);
  for (let n = 1; n <= order; n++) {
    for (let type = 0; type < 2; type++) {
      const root = sqrt(entryAt(entries, 4 * (n - 1) + 3 * type));
      for (let i = harmonicCount(n - 1); i < harmonicCount(n); i++) setEntry(roots, type * half + i, root);
    }
  }
  return roots;
}

/** A member's share of a block: its basis entries q, times √t. */
export interface Share extends Omit<BasisEntries, "values"> {
  readonly harmonics: number;
  /** √t · conj(q), which projects on the block. */
  readonly into: Float64Array;
  /** √t · q, which leads back from it. */
  readonly outOf: Float64Array;
}

export function shareOf({ modes, vectors, values }: BasisEntries, roots: Float64Array): Share {
  const [into, outOf] = [-1, 1].map((sense) => {
    const factors = new Float64Array(values.length);
    for (let i = 0; i < modes.length; i++) {
      const re = roots[2 * modes[i]];
      const im = roots[2 * modes[i] + 1];
      factors[2 * i] = re * values[2 * i] - sense * im * values[2 * i + 1];
      factors[2 * i + 1] = im * values[2 * i] + sense * re * values[2 * i + 1];
    }
    return factors;
  });
  return { modes, vectors, harmonics: roots.length / 4, into, outOf };
}

/** Rows or columns of a translation: which mode goes to which place, with what factor. */
export interface Selection {
  readonly modes: Int32Array;
  readonly vectors: Int32Array;
  readonly harmonics: number;
  readonly factors: Float64Array;
}

export function selectionOf(share: Share, direction: "into" | "outOf"): Selection {
  return {
    modes: share.modes,
    vectors: share.vectors,
    harmonics: share.harmonics,
    factors: share[direction],
  };
}

/**
 * Adds weight · (row factors) · translation · (column factors) to a matrix: as it is, transposed, or, for "lower", as it
 * is and transposed but only in the lower triangle.
 */
export function addTranslation(
  { data, stride }: ComplexMatrix,
  translation: Float64Array,
  rows: Selection,
  columns: Selection,
  weight: number,
  placing: "plain" | "transposed" | "lower",
): void {
  const { modes, vectors, factors, harmonics } = rows;
  const lower = placing === "lower";
  const transposed = placing === "transposed";
  for (let c = 0; c < columns.modes.length; c++) {
    const j = columns.vectors[c];
    const electric = columns.modes[c] >= columns.harmonics;
    const start = REAL_ENTRY * harmonics * (columns.modes[c] % columns.harmonics);
    // A joins equal types, and B unequal ones.
    const magneticRows = start + (electric ? 2 : 0);
    const electricRows = start + (electric ? 0 : 2) - REAL_ENTRY * harmonics;
    const columnRe = weight * columns.factors[2 * c];
    const columnIm = weight * columns.factors[2 * c + 1];
    for (let r = 0; r < modes.length; r++) {
      const i = vectors[r];
      const from = REAL_ENTRY * modes[r] + (modes[r] < harmonics ? magneticRows : electricRows);
      const twice = lower && i === j ? 2 : 1;
      const re = twice * (translation[from] * columnRe - translation[from + 1] * columnIm);
      const im = twice * (translation[from] * columnIm + translation[from + 1] * columnRe);
      const to = transposed || (lower && i < j) ? 2 * (j + i * stride) : 2 * (i + j * stride);
      data[to] += re * factors[2 * r] - im * factors[2 * r + 1];
      data[to + 1] += re * factors[2 * r + 1] + im * factors[2 * r];
    }
  }
}
