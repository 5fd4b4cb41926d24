import type { PhaseExpansion } from "../../config/angular.js";
import type { Mstm4Run } from "../../config/mstm-layout.js";
import type { Results } from "../../config/results.js";
import type { RunConfig } from "../../config/run-config.js";
import { diffuseLight } from "../../observables/angular/diffuse-light.js";
import type { OutputFile } from "../output-file.js";
import { ES, F, I, labelled, present } from "./format.js";
import {
  ALL_ELEMENTS,
  coefficientsOfDegree,
  columnNames,
  MAP_HEADING,
  type Mueller,
  matricesAtDegrees,
  muellerAt,
  ratio,
  reversed,
  scaledElements,
  with21As12,
} from "./mueller.js";
import { hasActiveSphere } from "./run-writer.js";

const SIX_ELEMENTS = [11, 12, 22, 33, 34, 44];

/** The azimuth average gives ½(12 + 21) and ½(34 − 43). */
function symmetrised(matrix: Mueller): Mueller {
  return (name) =>
    name === 12 ? (matrix(12) + matrix(21)) / 2 : name === 34 ? (matrix(34) - matrix(43)) / 2 : matrix(name);
}

function writeTable(
  file: OutputFile,
  angles: readonly number[],
  names: readonly number[],
  matrixAt: (row: number) => Mueller,
  factor: number,
  counted = true,
): void {
  if (counted) labelled(file, "number directions, number SM elements:", I(6, angles.length, names.length));
  file.line(`   theta${columnNames(names)}`);
  for (const [row, angle] of angles.entries()) {
    file.line(F(8, 2, angle) + ES(12, 4, ...scaledElements(matrixAt(row), names, factor, true)));
  }
}

function writeMap(
  file: OutputFile,
  points: readonly (readonly number[])[],
  matrices: Float64Array,
  factors: readonly number[],
): void {
  for (const [half, name] of ["backward", "forward"].entries()) {
    labelled(file, `${name} hemisphere scattering`, `    kx      ky ${columnNames(MAP_HEADING)}`);
    for (const [at, point] of points.entries()) {
      const matrix = reversed(muellerAt(matrices, half * points.length + at));
      file.line(F(9, 5, ...point) + ES(12, 4, ...scaledElements(matrix, ALL_ELEMENTS, factors[half], true)));
    }
  }
}

function writeExpansion(file: OutputFile, expansion: PhaseExpansion, order: number): void {
  const heading = "    n       11          44          12          34         22p         22m";
  labelled(file, "azimuthal averaged scattering matrix expansion coefficients", heading);
  for (let w = 0; w <= 2 * order; w++) {
    const c = symmetrised(coefficientsOfDegree(expansion, w));
    file.line(I(5, w) + ES(12, 4, ...[11, 44, 12, 34].map(c), (c(22) + c(33)) / 2, (c(22) - c(33)) / 2));
  }
}

/**
 * Beside boundaries, B is formed from the far field in each half-space: it is Z times m of the incident light over m
 * there. S11 is 4π²B₁₁/C in a plane and 4πB₁₁/C in a map. In a layer that absorbs, C can be negative.
 */
function writeSides(
  file: OutputFile,
  { matrix, layers, target }: Mstm4Run,
  matrices: Float64Array,
  scattered: number,
): void {
  const outer = [layers.indices[0], layers.indices[layers.indices.length - 1]];
  const scales = outer.map(({ re }) => ratio(target.mediumIndex.re, re * Math.abs(scattered)));
  if (matrix?.kind === "map")
    writeMap(
      file,
      matrix.points,
      matrices,
      scales.map((scale) => 4 * Math.PI * scale),
    );
  if (matrix?.kind !== "sides") return;
  labelled(file, "scattering matrix in incident plane");
  for (const [side, name] of ["reflection", "transmission"].entries()) {
    const matrixAt = (row: number): Mueller =>
      reversed(muellerAt(matrices, side * matrix.angles.length + row));
    labelled(file, name);
    writeTable(file, matrix.angles, ALL_ELEMENTS, matrixAt, 4 * Math.PI ** 2 * scales[side], side === 0);
  }
}

/**
 * With B = k²Z the dimensionless Mueller matrix and C = πR²·Qsca, S11 is 4π²B₁₁/C in a plane and πB₁₁/C in an
 * average. Without `normalize_s11`, 2 stands for 1/C. A map always has 8πB₁₁.
 */
export function writeMatrix4(
  file: OutputFile,
  run: Mstm4Run,
  config: RunConfig,
  results: Results,
  scattered: number,
): void {
  const { matrix, target } = run;
  if (!matrix || matrix.kind === "orders") return;
  if (results.outgoingLight) {
    writeSides(file, run, present(results.outgoingLight[0].phaseMatrices), scattered);
    return;
  }
  const kSquared = target.mediumIndex.re ** 2;
  const factor = Math.PI * kSquared * (run.normaliseS11 ? ratio(1, scattered) : 2);
  if (matrix.kind === "random") {
    const matrices = matricesAtDegrees(present(results.randomOrientation).expansion, matrix.angles);
    const signed = (row: number): Mueller => reversed(muellerAt(matrices, row));
    labelled(file, "total scattering");
    if (hasActiveSphere(target)) writeTable(file, matrix.angles, ALL_ELEMENTS, signed, factor);
    else writeTable(file, matrix.angles, SIX_ELEMENTS, (row) => with21As12(signed(row)), factor);
    return;
  }
  const [farField] = present(results.farField);
  const { phaseMatrices, azimuthAverage } = farField;
  const grid = run.average?.grid;
  const diffuse = grid && diffuseLight(farField, present(config.requests.farField).frame, grid);
  /** With `normalize_s11`, the diffuse light is scaled by its own cross-section. */
  const writeDiffuse = (
    angles: readonly number[],
    names: readonly number[],
    matrixAt: (row: number) => Mueller,
    scale: number,
  ): void => {
    labelled(file, "diffuse scattering matrix ");
    writeTable(
      file,
      angles,
      names,
      matrixAt,
      run.normaliseS11 ? ratio(scale, present(diffuse).share) : scale,
      false,
    );
  };
  if (matrix.kind === "map")
    writeMap(
      file,
      matrix.points,
      phaseMatrices,
      [0, 1].map(() => 8 * Math.PI * kSquared),
    );
  else if (matrix.kind === "plane") {
    const zero = run.incidentFrame ? " = incident direction" : "= z axis";
    labelled(file, `scattering matrix in incident plane: 0 deg${zero}`);
    writeTable(
      file,
      matrix.angles,
      ALL_ELEMENTS,
      (row) => reversed(muellerAt(phaseMatrices, row)),
      4 * Math.PI * factor,
    );
    if (diffuse)
      writeDiffuse(
        matrix.angles,
        ALL_ELEMENTS,
        (row) => reversed(muellerAt(diffuse.phaseMatrices, row)),
        4 * Math.PI * factor,
      );
  } else {
    const expansion = present(azimuthAverage);
    const matrices = matricesAtDegrees(expansion, matrix.angles);
    labelled(file, "azimuthal averaged scattering matrix");
    writeTable(file, matrix.angles, SIX_ELEMENTS, (row) => symmetrised(muellerAt(matrices, row)), factor);
    if (diffuse?.azimuthAverage) {
      const own = matricesAtDegrees(diffuse.azimuthAverage, matrix.angles);
      writeDiffuse(matrix.angles, SIX_ELEMENTS, (row) => symmetrised(muellerAt(own, row)), factor);
    }
    // After an average over configurations, MSTM expands the diffuse matrix under the same heading.
    const expanded = run.average?.over === "configurations" ? present(diffuse?.azimuthAverage) : expansion;
    writeExpansion(file, expanded, config.collectiveOrder);
  }
}
