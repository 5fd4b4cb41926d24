import type { AxialTMatrix, SphericalTMatrix, TMatrix } from "../config/t-matrix.js";
import type { Backend } from "../linalg/backend.js";
import { type ComplexMatrix, zeros } from "../linalg/matrix.js";
import { harmonicCount, modeIndex } from "./modes.js";
import { modesOfDegree } from "./t-matrix.js";

/** to += T · from */
export function addSphericalProduct(to: ComplexMatrix, t: SphericalTMatrix, from: ComplexMatrix): void {
  const { entries: e, order } = t;
  const [x, y] = [from.data, to.data];
  const half = 2 * harmonicCount(order);
  for (let column = 0; column < from.columns; column++) {
    let i = 2 * column * from.stride;
    let j = 2 * column * to.stride;
    for (let n = 1, at = 0; n <= order; n++, at += 8) {
      for (let m = -n; m <= n; m++, i += 2, j += 2) {
        const mRe = x[i];
        const mIm = x[i + 1];
        const nRe = x[i + half];
        const nIm = x[i + half + 1];
        y[j] += e[at] * mRe - e[at + 1] * mIm + e[at + 4] * nRe - e[at + 5] * nIm;
        y[j + 1] += e[at] * mIm + e[at + 1] * mRe + e[at + 4] * nIm + e[at + 5] * nRe;
        y[j + half] += e[at + 2] * mRe - e[at + 3] * mIm + e[at + 6] * nRe - e[at + 7] * nIm;
        y[j + half + 1] += e[at + 2] * mIm + e[at + 3] * mRe + e[at + 6] * nIm + e[at + 7] * nRe;
      }
    }
  }
}

/** The block of −m is that of m between two changes of the sign of the N waves. */
function addAxialProduct(to: ComplexMatrix, t: AxialTMatrix, from: ComplexMatrix, backend: Backend): void {
  for (let m = 1 - t.blocks.length; m < t.blocks.length; m++) {
    const modes = modesOfDegree(m, t.order);
    const rows = modes.map(({ type, n }) => modeIndex(type, n, m, t.order));
    const signs = modes.map(({ type }) => (m < 0 && type === 1 ? -1 : 1));
    const gathered = zeros(modes.length, from.columns);
    const product = zeros(modes.length, from.columns);
    for (let column = 0, at = 0; column < from.columns; column++) {
      for (let i = 0; i < rows.length; i++, at += 2) {
        gathered.data[at] = signs[i] * from.data[2 * (rows[i] + column * from.stride)];
        gathered.data[at + 1] = signs[i] * from.data[2 * (rows[i] + column * from.stride) + 1];
      }
    }
    backend.multiply(product, t.blocks[Math.abs(m)], gathered);
    for (let column = 0, at = 0; column < from.columns; column++) {
      for (let i = 0; i < rows.length; i++, at += 2) {
        to.data[2 * (rows[i] + column * to.stride)] += signs[i] * product.data[at];
        to.data[2 * (rows[i] + column * to.stride) + 1] += signs[i] * product.data[at + 1];
      }
    }
  }
}

/** to += T · from, at the cost that the structure of T allows. All three have the same order. */
export function addTMatrixProduct(
  to: ComplexMatrix,
  t: TMatrix,
  from: ComplexMatrix,
  backend: Backend,
): void {
  if (t.structure === "spherical") addSphericalProduct(to, t, from);
  else if (t.structure === "axial") addAxialProduct(to, t, from, backend);
  else backend.multiply(to, t.matrix, from, { accumulate: true });
}
