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

type Edit = (value: number, row: Omit<Mode, "m">, column: Omit<Mode, "m">) => number;

/** Both lists hold their M modes, then their N modes, with the same first modes in each half. */
function editBlock(source: ComplexMatrix, modes: Mode[], edit: Edit): ComplexMatrix {
  const target = zeros(modes.length, modes.length);
  const [half, sourceHalf] = [modes.length / 2, source.rows / 2];
  const places = modes.map(({ type }, i) => (i % half < sourceHalf ? (i % half) + type * sourceHalf : -1));
  for (let j = 0; j < modes.length; j++) {
    for (let i = 0; i < modes.length; i++) {
      if (places[i] < 0 || places[j] < 0) continue;
      const from = 2 * (places[i] + places[j] * source.stride);
      const to = 2 * (i + j * target.stride);
      target.data[to] = edit(source.data[from], modes[i], modes[j]);
      target.data[to + 1] = edit(source.data[from + 1], modes[i], modes[j]);
    }
  }
  return target;
}

/** A copy of the same structure, cut or padded to `order`, with `edit` applied to each real and imaginary part. */
function editTMatrix<Kind extends TMatrix>(t: Kind, order: number, edit: Edit): Kind {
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
    entries[i] = edit(t.entries[i], { type: (i >> 1) & 1, n }, { type: (i >> 2) & 1, n });
  }
  return { ...t, order, entries };
}

/** Cut at `order`, or padded to it with zeros. */
export function cutTMatrix<Kind extends TMatrix>(t: Kind, order: number): Kind {
  return t.order === order ? t : editTMatrix(t, order, (value) => value);
}

function rescale<Kind extends TMatrix>(t: Kind, exponents: Int32Array, sense: number): Kind {
  return editTMatrix(t, exponents.length - 1, (value, row, column) =>
    value === 0 ? 0 : value * powerOfTwo(sense * exponents[row.n]) * powerOfTwo(sense * exponents[column.n]),
  );
}

/** The T-matrix between balanced coefficients, at the order of the exponents. */
export function balanceTMatrix<Kind extends TMatrix>(t: Kind, exponents: Int32Array): Kind {
  return rescale(t, exponents, 1);
}

export function unbalanceTMatrix<Kind extends TMatrix>(t: Kind, exponents: Int32Array): Kind {
  return rescale(t, exponents, -1);
}

/** Whether a selection keeps the entry from `column` to `row`. */
export function isSelected(
  selection: readonly MultipoleRange[],
  row: Omit<Mode, "m">,
  column: Omit<Mode, "m">,
): boolean {
  return selection.every(({ rowType, columnType, lowest, highest, appliesTo }) => {
    if (rowType !== row.type || columnType !== column.type) return true;
    const rowKept = appliesTo === "columns" || (lowest <= row.n && row.n <= highest);
    return rowKept && (appliesTo === "rows" || (lowest <= column.n && column.n <= highest));
  });
}

export function selectMultipoles<Kind extends TMatrix>(t: Kind, selection?: readonly MultipoleRange[]): Kind {
  if (!selection) return t;
  return editTMatrix(t, t.order, (value, row, column) => (isSelected(selection, row, column) ? value : 0));
}
