import type { GrownTMatrix } from "../../config/efficiencies.js";
import type { MstmTarget } from "../../config/mstm-layout.js";
import type { DenseTMatrix } from "../../config/t-matrix.js";
import { columnOf } from "../../linalg/matrix.js";
import type { OutputFile } from "../output-file.js";
import { efficiencyFactor, sphereEfficiencies } from "./efficiencies.js";
import { E, I } from "./format.js";
import { forEachColumn, forEachHarmonic, mstmMode } from "./waves.js";

/** What the file tells of the cluster. */
interface Owner {
  readonly version: 2 | 3;
  readonly run: { readonly target: Pick<MstmTarget, "mediumIndex" | "volumeRadius"> };
  readonly config: { readonly scatterers: readonly { readonly radius: number }[] };
}

/** A column of order l holds the rows up to l only; reciprocity gives the rest. */
export function writeTMatrix23(
  file: OutputFile,
  { version, run, config }: Owner,
  { tMatrix, shares }: GrownTMatrix,
): void {
  const { order, matrix } = tMatrix;
  if (version === 2) file.line(I(4, order));
  else {
    file.line(I(4, 0, order, order));
    file.line(I(6, config.scatterers.length) + E(13, 5, run.target.volumeRadius));
  }
  for (let l = 1; l <= order; l++) {
    forEachColumn(l, (k, q) => {
      const column = columnOf(matrix, mstmMode(q, l, k, order));
      file.line(I(5, l, k, q));
      forEachHarmonic(l, (n, m) => {
        const [tm, te] = [2 * mstmMode(1, n, m, order), 2 * mstmMode(2, n, m, order)];
        file.line(I(5, n, m) + E(17, 9, column[tm], column[tm + 1], column[te], column[te + 1]));
      });
    });
    for (const [index, { radius }] of config.scatterers.entries()) {
      file.line(
        I(5, index + 1) +
          E(17, 9, ...sphereEfficiencies(shares[l - 1], index, efficiencyFactor(run.target, radius))),
      );
    }
  }
}

export function writeTMatrix4(file: OutputFile, { order, matrix }: DenseTMatrix): void {
  file.line(I(4, order, order));
  for (let l = 1; l <= order; l++) {
    forEachColumn(l, (k, q) => {
      const column = columnOf(matrix, mstmMode(q, l, k, order));
      forEachHarmonic(l, (n, m) => {
        for (let p = 1; p <= 2; p++) {
          const at = 2 * mstmMode(p, n, m, order);
          file.line(`(${E(18, 10, column[at])},${E(18, 10, column[at + 1])})`);
        }
      });
    });
  }
}
