import { type Diagnostic, Refusal, type Warn } from "../../config/diagnostic.js";
import type { DenseTMatrix } from "../../config/t-matrix.js";
import { orientationSums } from "../../deck/t-matrix/orientation-sums.js";
import { zeros } from "../../linalg/matrix.js";
import { relativeDistance } from "../../linalg/whole-array.js";
import { complex } from "../../math/complex.js";
import { denseTMatrix } from "../../waves/t-matrix.js";
import { writeReciprocal } from "../../waves/translation.js";
import { writeTMatrix4, writeTMatrix23 } from "../../writers/mstm/t-matrix-file.js";
import type { OutputFile } from "../../writers/output-file.js";
import { missingOption } from "./options.js";
import type { Source } from "./read-source.js";

/** Departures from reciprocity: the first is rounding, and the second is more than a solver's error. */
const EXACT = 1e-6;
const NOT_RECIPROCAL = 0.05;

/** MSTM's files hold one triangle, and leave the other to reciprocity. */
function checkReciprocity(name: string, { matrix }: DenseTMatrix, warn: Warn): void {
  const mirrored = zeros(matrix.rows, matrix.columns);
  writeReciprocal(mirrored, matrix);
  const departure = relativeDistance(matrix, mirrored);
  const finding: Diagnostic = {
    code: "not-reciprocal",
    cause: `MSTM's format takes half of the T-matrix from reciprocity, which this one breaks by ${departure.toExponential(1)} of its size.`,
    remedy: "Compute it more accurately, or use a format that holds every entry.",
    location: { file: name },
  };
  if (departure > NOT_RECIPROCAL) throw new Refusal(finding);
  if (departure > EXACT) warn(finding);
}

export function writeMstm(
  file: OutputFile,
  format: "mstm3" | "mstm4",
  { name, matrices, radius }: Source,
  warn: Warn,
): void {
  if (matrices.length > 1) {
    const cause = `An MSTM file holds one wavelength, and this file has ${matrices.length}.`;
    throw missingOption(name, cause, `Choose one, such as --wavelength ${matrices[0].wavelength}.`);
  }
  const [{ wavelength, hostPermittivity }] = matrices;
  const tMatrix = denseTMatrix(matrices[0].tMatrix);
  checkReciprocity(name, tMatrix, warn);
  if (format === "mstm4") {
    writeTMatrix4(file, tMatrix);
    return;
  }
  if (radius === undefined)
    throw missingOption(
      name,
      "The file of MSTM 3.0 holds the particle's radius.",
      "Give it in nm with --radius.",
    );
  // With k₀ = 1, the unit 2π/k² of the sums is 2π/ε.
  const area = (sum: number): Float64Array => Float64Array.of((2 * Math.PI * sum) / hostPermittivity);
  const shares = orientationSums(tMatrix).map(({ extinction, scattering }) => ({
    extinction: area(extinction),
    scattering: area(scattering),
    absorption: area(extinction - scattering),
  }));
  const size = (2 * Math.PI * radius) / wavelength;
  const target = { mediumIndex: complex(Math.sqrt(hostPermittivity)), volumeRadius: size };
  writeTMatrix23(
    file,
    { version: 3, run: { target }, config: { scatterers: [{ radius: size }] } },
    { tMatrix, shares },
  );
}
