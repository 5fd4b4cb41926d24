import type { DenseTMatrix, TMatrix } from "../config/t-matrix.js";
import type { Backend } from "../linalg/backend.js";
import { zeros } from "../linalg/matrix.js";
import { type Complex, complex, conj, scale, setEntry } from "../math/complex.js";
import { modeCount, modeIndex } from "../waves/modes.js";
import { denseTMatrix } from "../waves/t-matrix.js";

const ORDER = 3;
const W = Math.sqrt(2 / 3);

const column = (factor: number, re: number[], im: number[] = []): Complex[] =>
  re.map((value, i) => scale(complex(value, im[i] ?? 0), factor));

/**
 * For each order n, the factor cₙ and the columns m = 0 … n of the matrix Vₙ from spherical to Cartesian components,
 * as TERMS defines them after Mun et al. (2020). Column −m is (−1)ᵐ times the conjugate of column m.
 */
const CARTESIAN: readonly { factor: number; columns: Complex[][] }[] = [
  {
    factor: Math.sqrt(6 * Math.PI),
    columns: [column(1, [0, 0, 1]), column(Math.SQRT1_2, [-1, 0, 0], [0, -1])],
  },
  {
    factor: Math.sqrt(20 * Math.PI),
    columns: [
      column(0.5, [0, 0, 0, -W, -W]),
      column(0.5, [0, -1, 0, 0, 0], [0, 0, -1]),
      column(0.5, [0, 0, 0, 1, -1], [1]),
    ],
  },
  {
    factor: Math.sqrt(52.5 * Math.PI),
    columns: [
      column(1 / Math.sqrt(40), [0, 0, 0, 0, -2, -2, 0]),
      column(1 / Math.sqrt(120), [1, -4, 0, 0, 0, 0, 0], [0, 0, -4, 1]),
      column(1 / Math.sqrt(8), [0, 0, 0, 0, W, -W, 0], [0, 0, 0, 0, 0, 0, W]),
      column(1 / Math.sqrt(8), [1, 0, 0, 0, 0, 0, 0], [0, 0, 0, -1]),
    ],
  },
];

/** The blocks cₙ cₙ′ Vₙ T Vₙ′† up to order 3. For n = 1 the labels m = −1, 0, 1 then stand for x, y, z. */
export function cartesianPolarisability(t: TMatrix, backend: Backend): DenseTMatrix {
  const size = modeCount(ORDER);
  const [change, half, matrix] = [zeros(size, size), zeros(size, size), zeros(size, size)];
  for (const [index, { factor, columns }] of CARTESIAN.entries()) {
    const n = index + 1;
    for (const type of [0, 1]) {
      for (let m = -n; m <= n; m++) {
        const first = modeIndex(type, n, -n, ORDER) + modeIndex(type, n, m, ORDER) * size;
        for (const [row, value] of columns[Math.abs(m)].entries()) {
          setEntry(
            change.data,
            first + row,
            m >= 0 ? scale(value, factor) : scale(conj(value), (-1) ** m * factor),
          );
        }
      }
    }
  }
  backend.multiply(half, change, denseTMatrix(t, ORDER).matrix);
  backend.multiply(matrix, half, change, { right: "adjoint" });
  return { structure: "dense", order: ORDER, matrix };
}
