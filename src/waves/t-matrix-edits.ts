import type { MultipoleRange } from "../config/particle.js";
import type { SphericalTMatrix, TMatrix } from "../config/t-matrix.js";
import { type ComplexMatrix, zeros } from "../linalg/matrix.js";
import { entryAt, setEntry } from "../math/complex.js";
import { isDiagonal2, type Matrix2 } from "../math/matrix2.js";
import { powerOfTwo } from "../math/power-of-two.js";
import { type Mode, modesOfDegree, modesUpTo } from "./t-matrix.js";

export function sphericalTMatrix(order: number, blockOf: (n: number) => Matrix2): SphericalTMatrix {
  const entries = new Float64Array(8 * order);
  for (let n = 1; n <= order; n++) {
    for (const [i, entry] of blockOf(n).entries()) setEntry(entries, 4 * (n - 1) + i, entry);
  }
  return { structure: "spherical", order, entries };
}

export function sphericalBlock({ entries }: SphericalTMatrix, n: number): Matrix2 {
  const at = 4 * (n - 1);
  return [entryAt(entries, at), entryAt(entries, at + 1), entryAt(entries, at + 2), entryAt(entries, at + 3)];
}

/** Whether a T-matrix is diagonal, as that of a sphere without optical activity is. */
export function isDiagonal(t: TMatrix): t is SphericalTMatrix {
  if (t.structure !== "spherical") return false;
  for (let n = 1; n <= t.order; n++) if (!isDiagonal2(sphericalBlock(t, n))) return false;
  return true;
}

type Wave = Omit<Mode, "m">;

/** Entry (n, n′) is multiplied by weights[n]·weights[n′], and zeroed unless it is kept. */
interface Edit {
  readonly weights: Float64Array;
  readonly keeps?: (row: Wave, column: Wave) => boolean;
}

/** A weight may overflow only where the entry has underflowed. */
const weigh = (value: number, row: number, column: number): number =>
  value === 0 ? 0 : value * row * column;

/** The source and `modes` both hold M modes and then N modes, and each half starts with the same ones. */
function editBlock(source: ComplexMatrix, modes: Mode[], { weights, keeps }: Edit): ComplexMatrix {
  const target = zeros(modes.length, modes.length);
  const [half, sourceHalf] = [modes.length / 2, source.rows / 2];
  const count = Math.min(half, sourceHalf);
  for (let quarter = 0; quarter < 4; quarter++) {
    const [rowType, columnType] = [quarter & 1, quarter >> 1];
    for (let j = 0; j < count; j++) {
      const column = modes[j + columnType * half];
      let from = 2 * (rowType * sourceHalf + (j + columnType * sourceHalf) * source.stride);
      let to = 2 * (rowType * half + (j + columnType * half) * target.stride);
      for (let i = rowType * half; i < rowType * half + count; i++, from += 2, to += 2) {
        if (keeps && !keeps(modes[i], column)) continue;
        target.data[to] = weigh(source.data[from], weights[modes[i].n], weights[column.n]);
        target.data[to + 1] = weigh(source.data[from + 1], weights[modes[i].n], weights[column.n]);
      }
    }
  }
  return target;
}

/** An edited copy of the same structure, cut or padded to the order of the weights. */
function editTMatrix<Kind extends TMatrix>(t: Kind, edit: Edit): Kind {
  const order = edit.weights.length - 1;
  if (t.structure === "dense") return { ...t, order, matrix: editBlock(t.matrix, modesUpTo(order), edit) };
  if (t.structure === "axial") {
    const blocks = t.blocks
      .slice(0, order + 1)
      .map((part, m) => editBlock(part, modesOfDegree(m, order), edit));
    return { ...t, order, blocks };
  }
  const entries = new Float64Array(8 * order);
  for (let i = 0; i < 8 * Math.min(order, t.order); i++) {
    const n = (i >> 3) + 1;
    if (edit.keeps && !edit.keeps({ type: (i >> 1) & 1, n }, { type: (i >> 2) & 1, n })) continue;
    entries[i] = weigh(t.entries[i], edit.weights[n], edit.weights[n]);
  }
  return { ...t, order, entries };
}

const ones = (order: number): Float64Array => new Float64Array(order + 1).fill(1);

/** Cut at `order`, or padded to it with zeros. */
export function cutTMatrix<Kind extends TMatrix>(t: Kind, order: number): Kind {
  return t.order === order ? t : editTMatrix(t, { weights: ones(order) });
}

function rescale<Kind extends TMatrix>(t: Kind, exponents: Int32Array, sense: number): Kind {
  return editTMatrix(t, {
    weights: Float64Array.from(exponents, (exponent) => powerOfTwo(sense * exponent)),
  });
}

/** The T-matrix between balanced coefficients, at the order of the exponents. */
export function balanceTMatrix<Kind extends TMatrix>(t: Kind, exponents: Int32Array): Kind {
  return rescale(t, exponents, 1);
}

export function unbalanceTMatrix<Kind extends TMatrix>(t: Kind, exponents: Int32Array): Kind {
  return rescale(t, exponents, -1);
}

/** Whether a selection keeps the entry from `column` to `row`. */
export function isSelected(selection: readonly MultipoleRange[], row: Wave, column: Wave): boolean {
  return selection.every(({ rowType, columnType, lowest, highest, appliesTo }) => {
    if (rowType !== row.type || columnType !== column.type) return true;
    const rowKept = appliesTo === "columns" || (lowest <= row.n && row.n <= highest);
    return rowKept && (appliesTo === "rows" || (lowest <= column.n && column.n <= highest));
  });
}

export function selectMultipoles<Kind extends TMatrix>(t: Kind, selection?: readonly MultipoleRange[]): Kind {
  if (!selection) return t;
  return editTMatrix(t, {
    weights: ones(t.order),
    keeps: (row, column) => isSelected(selection, row, column),
  });
}
