import { isHdf5Name } from "../../config/hdf5-name.js";
import type { Results } from "../../config/results.js";
import type { RunConfig } from "../../config/run-config.js";
import type { DenseTMatrix } from "../../config/t-matrix.js";
import type { TermsLayout } from "../../config/terms-layout.js";
import type { ComplexMatrix } from "../../linalg/matrix.js";
import { ELECTRIC, MAGNETIC } from "../../waves/modes.js";
import { widening } from "../fortran.js";
import type { OutputFile } from "../output-file.js";
import type { TermsFolder } from "./table.js";

const { I, F, ES } = widening;

export const T_MATRIX_HEADING = "# s sp n np m mp Tr Ti";

/** Writes its file's part of the results, if they hold any. */
type Dump = (results: Results) => void;

/** The matrix files that a run writes. They are text, whatever the format of the tables. */
export function openDumps(config: RunConfig, layout: TermsLayout, folder: TermsFolder): Dump[] {
  const { requests, wavelengths } = config;
  const dumps: Dump[] = [];
  const tMatrixDump = (name: string, key: "collectiveTMatrix" | "collectivePolarisability"): void => {
    if (!requests[key]) return;
    const file = folder.create(name);
    file.line(T_MATRIX_HEADING);
    dumps.push((results) => {
      const tMatrix = results[key];
      if (tMatrix) writeTMatrix(file, tMatrix, wavelengths[results.wavelengthIndex], results.hostIndex ** 2);
    });
  };
  const sparseDump = (
    name: string,
    blocksOf: (results: Results) => readonly ComplexMatrix[] | undefined,
  ): void => {
    const file = folder.create(name);
    dumps.push((results) => {
      const blocks = blocksOf(results);
      if (blocks) writeSparse(file, blocks);
    });
  };

  if (!isHdf5Name(layout.collectiveTMatrixFile))
    tMatrixDump(layout.collectiveTMatrixFile, "collectiveTMatrix");
  tMatrixDump("alpha_col.txt", "collectivePolarisability");
  if (requests.particleMatrix) sparseDump("prestagedA.txt", ({ particleMatrix }) => particleMatrix);
  if (requests.systemMatrix) {
    const name = requests.systemMatrix.balanceScale === undefined ? "stagedA.txt" : "stagedA_bal.txt";
    sparseDump(name, ({ systemMatrix }) => systemMatrix && [systemMatrix]);
  }
  if (requests.coefficients && layout.dumpScattered) {
    sparseDump("Sca_Coeff", ({ coefficients }) => coefficients && [coefficients.scattered]);
  }
  if (requests.coefficients && layout.dumpIncident) {
    sparseDump("Inc_Coeff", ({ coefficients }) => coefficients && [coefficients.incident]);
  }
  return dumps;
}

/** Every entry, the row index running fastest, as `s s' n n' m m' Re Im`. */
export function writeTMatrix(
  file: OutputFile,
  { order, matrix }: DenseTMatrix,
  wavelength: number,
  hostPermittivity: number,
): void {
  const modes: { s: string; n: string; m: string }[] = [];
  for (const type of [MAGNETIC, ELECTRIC]) {
    for (let n = 1; n <= order; n++) {
      for (let m = -n; m <= n; m++) modes.push({ s: I(type + 1, 2), n: ` ${I(n, 2)}`, m: ` ${I(m, 3)}` });
    }
  }
  const count = I(modes.length ** 2, 9);
  file.line(`# lambda= ${F(wavelength, 8, 2)} nelements= ${count} eps_med= ${ES(hostPermittivity, 15, 8)}`);
  for (const [j, column] of modes.entries()) {
    for (const [i, row] of modes.entries()) {
      const at = 2 * (i + j * matrix.stride);
      file.write(row.s + column.s + row.n + column.n + row.m + column.m);
      file.scientific(matrix.data[at], 23, 15);
      file.scientific(matrix.data[at + 1], 23, 15);
      file.line();
    }
  }
}

/** The block-diagonal matrix of `blocks`: its size, then by rows each entry that is not zero. */
function writeSparse(file: OutputFile, blocks: readonly ComplexMatrix[]): void {
  const indices = (row: number, column: number): string => ` ${I(row, 6)} ${I(column, 6)}`;
  const total = (key: "rows" | "columns"): number => blocks.reduce((sum, block) => sum + block[key], 0);
  file.line(indices(total("rows"), total("columns")));
  let [firstRow, firstColumn] = [1, 1];
  for (const { rows, columns, stride, data } of blocks) {
    for (let i = 0; i < rows; i++) {
      for (let j = 0; j < columns; j++) {
        const re = data[2 * (i + j * stride)];
        const im = data[2 * (i + j * stride) + 1];
        if (re === 0 && im === 0) continue;
        file.line(`${indices(firstRow + i, firstColumn + j)} ${ES(re, 23, 15, 3)} ${ES(im, 23, 15, 3)}`);
      }
    }
    firstRow += rows;
    firstColumn += columns;
  }
}
