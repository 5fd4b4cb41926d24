import type { AxialTMatrix, DenseTMatrix, TMatrix } from "../config/t-matrix.js";
import { block, type ComplexMatrix, copyInto, zeros } from "../linalg/matrix.js";
import type { EulerAngles } from "../math/geometry.js";
import { modeCount, modeIndex } from "./modes.js";
import { WaveRotation } from "./rotation.js";

/** The rows or columns of a dense matrix that are turned at a time. */
const STRIP_WIDTH = 32;

export interface Mode {
  /** MAGNETIC or ELECTRIC. */
  readonly type: number;
  readonly n: number;
  readonly m: number;
}

/** All modes up to an order, in the sequence of `modeIndex`. */
export function modesUpTo(order: number): Mode[] {
  const modes: Mode[] = [];
  for (let type = 0; type < 2; type++) {
    for (let n = 1; n <= order; n++) for (let m = -n; m <= n; m++) modes.push({ type, n, m });
  }
  return modes;
}

/** The modes of one m, in the sequence of a block of an axial T-matrix. */
export function modesOfDegree(m: number, order: number): Mode[] {
  const modes: Mode[] = [];
  for (let type = 0; type < 2; type++) {
    for (let n = Math.max(1, Math.abs(m)); n <= order; n++) modes.push({ type, n, m });
  }
  return modes;
}

export type EntryVisitor = (row: Mode, column: Mode, re: number, im: number) => void;

function visitBlock(matrix: ComplexMatrix, modes: Mode[], order: number, visit: EntryVisitor): void {
  for (let j = 0; j < modes.length; j++) {
    if (modes[j].n > order) continue;
    for (let i = 0; i < modes.length; i++) {
      const at = 2 * (i + j * matrix.stride);
      if (modes[i].n <= order) visit(modes[i], modes[j], matrix.data[at], matrix.data[at + 1]);
    }
  }
}

function visitAxial({ blocks, order: ownOrder }: AxialTMatrix, order: number, visit: EntryVisitor): void {
  for (const [m, matrix] of blocks.slice(0, order + 1).entries()) {
    visitBlock(matrix, modesOfDegree(m, ownOrder), order, visit);
    if (m === 0) continue;
    visitBlock(matrix, modesOfDegree(-m, ownOrder), order, (row, column, re, im) => {
      const sign = row.type === column.type ? 1 : -1;
      visit(row, column, sign * re, sign * im);
    });
  }
}

/** Visits the entries, up to an order, that the structure of a T-matrix allows to be other than zero. */
export function forEachEntry(t: TMatrix, order: number, visit: EntryVisitor): void {
  if (t.structure === "dense") visitBlock(t.matrix, modesUpTo(t.order), order, visit);
  else if (t.structure === "axial") visitAxial(t, order, visit);
  else {
    for (const column of modesUpTo(Math.min(order, t.order))) {
      for (let type = 0; type < 2; type++) {
        const at = 2 * (4 * (column.n - 1) + type + 2 * column.type);
        visit({ ...column, type }, column, t.entries[at], t.entries[at + 1]);
      }
    }
  }
}

/** A new dense copy, cut at `order` or padded to it with zeros. */
export function denseTMatrix(t: TMatrix, order: number = t.order): DenseTMatrix {
  const matrix = zeros(modeCount(order), modeCount(order));
  forEachEntry(t, order, (row, column, re, im) => {
    const at =
      modeIndex(row.type, row.n, row.m, order) +
      modeIndex(column.type, column.n, column.m, order) * matrix.stride;
    matrix.data[2 * at] = re;
    matrix.data[2 * at + 1] = im;
  });
  return { structure: "dense", order, matrix };
}

/** The matrix itself if it is dense, and otherwise a dense copy. */
export function asDense(t: TMatrix): DenseTMatrix {
  return t.structure === "dense" ? t : denseTMatrix(t);
}

export function adjointOf({ rows, columns, stride, data }: ComplexMatrix): ComplexMatrix {
  const adjoint = zeros(columns, rows);
  for (let j = 0; j < columns; j++) {
    for (let i = 0; i < rows; i++) {
      adjoint.data[2 * (j + i * columns)] = data[2 * (i + j * stride)];
      adjoint.data[2 * (j + i * columns) + 1] = -data[2 * (i + j * stride) + 1];
    }
  }
  return adjoint;
}

/** The T-matrix of the turned particle, D T D†. It is turned in strips, so that only one copy is made. */
export function rotateTMatrix(t: TMatrix, angles: EulerAngles): DenseTMatrix {
  const turned = denseTMatrix(t);
  const { matrix } = turned;
  const rotation = new WaveRotation(angles, t.order);
  for (let first = 0; first < matrix.columns; first += STRIP_WIDTH) {
    const columns = block(matrix, 0, first, matrix.rows, Math.min(STRIP_WIDTH, matrix.columns - first));
    copyInto(columns, rotation.apply(columns));
  }
  for (let first = 0; first < matrix.rows; first += STRIP_WIDTH) {
    const rows = block(matrix, first, 0, Math.min(STRIP_WIDTH, matrix.rows - first), matrix.columns);
    copyInto(rows, adjointOf(rotation.apply(adjointOf(rows))));
  }
  return turned;
}

/** A T-matrix in axes that are turned by `orientation`. */
export interface OrientedTMatrix {
  readonly tMatrix: TMatrix;
  readonly orientation: EulerAngles;
}

export function inOuterAxes({ tMatrix, orientation }: OrientedTMatrix): TMatrix {
  const turned = tMatrix.structure !== "spherical" && orientation.some((angle) => angle !== 0);
  return turned ? rotateTMatrix(tMatrix, orientation) : tMatrix;
}
