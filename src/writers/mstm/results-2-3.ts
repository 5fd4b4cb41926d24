import type { FarField, PhaseExpansion } from "../../config/angular.js";
import type { PolarisedPowers, ScattererPowers } from "../../config/efficiencies.js";
import type { FixedOrientation } from "../../config/mstm-layout.js";
import type { Results } from "../../config/results.js";
import { asymmetryParameter, scatteringCrossSection } from "../../observables/angular/phase-expansion.js";
import type { OutputFile } from "../output-file.js";
import {
  efficiencyFactor,
  orientationAveraged,
  polarisedAt,
  type Triple,
  totalEfficiencies,
  unpolarised,
} from "./efficiencies.js";
import { E, F, I, labelled, present, radians } from "./format.js";
import {
  ALL_ELEMENTS,
  coefficientsOfDegree,
  type Mueller,
  matricesAtDegrees,
  muellerAt,
  ratio,
  reversed,
  scaledElements,
  with21As12,
} from "./mueller.js";
import type { Run23 } from "./run-writer.js";
import { writeSphereTable23 } from "./sphere-table-2-3.js";

/** The columns of 2.2, and the names that its heading gives them. */
const ELEMENTS_2 = [11, 22, 33, 44, 12, 23, 34, 13, 24, 14];
const HEADING_2 = [11, 22, 33, 44, 21, 32, 43, 31, 42, 41];

const UPPER_TRIANGLE = ALL_ELEMENTS.filter((name) => name % 10 >= Math.floor(name / 10));
const COEFFICIENT_NAMES = [11, 22, 33, 23, 32, 44, 12, 34, 13, 24, 14];

function totals({ run, config }: Run23, powers: ScattererPowers): Triple {
  return totalEfficiencies(powers, config.scatterers, efficiencyFactor(run.target, run.referenceRadius));
}

function totalsLine(context: Run23, powers: ScattererPowers, expansion?: PhaseExpansion): string {
  return E(13, 5, ...totals(context, powers), ...(expansion ? [asymmetryParameter(expansion)] : []));
}

interface MatrixTable {
  readonly matrixAt: (row: number) => Mueller;
  /** Gives the scattering cross-section, by which element 11 is made to average to 1. */
  readonly expansion: PhaseExpansion;
  /** For 3.0. */
  readonly elements: readonly number[];
  readonly showsPhi: boolean;
}

function writeMatrix(
  file: OutputFile,
  { version, run }: Run23,
  { matrixAt, expansion, elements, showsPhi }: MatrixTable,
): void {
  const { normalise, angles } = run;
  if (angles.labels.length === 0) return;
  if (version === 2) {
    const names = HEADING_2.map((name) => `s${name}${normalise && name !== 11 ? "/s11" : ""}`.padEnd(12));
    labelled(file, "scattering matrix elements", ` theta    ${names.join("").trimEnd()}`);
  } else {
    const names = elements.map((name) => `      ${name}     `).join("");
    labelled(
      file,
      `scattering matrix elements${normalise ? " (normalized w/ S11)" : ""}`,
      `   theta${showsPhi ? "     phi" : ""}${names}`,
    );
  }
  const factor = ratio(4 * Math.PI, scatteringCrossSection(expansion));
  for (const [row, [theta, phi]] of angles.labels.entries()) {
    const values = scaledElements(matrixAt(row), version === 2 ? ELEMENTS_2 : elements, factor, normalise);
    if (version === 2) file.line(F(8, 2, theta) + E(12, 4, ...values));
    else file.line(F(8, 2, theta, ...(showsPhi ? [phi] : [])) + E(13, 5, ...values));
  }
}

export function writeFixed23(
  file: OutputFile,
  context: Run23,
  fixed: FixedOrientation,
  powers: PolarisedPowers,
  farField: FarField | undefined,
): void {
  const { version, run } = context;
  const expansion = farField?.azimuthAverage;
  const mean = unpolarised(powers);
  const parallel = version === 2 ? radians(run.angles.phiRange[0]) : 0;
  writeSphereTable23(file, context, mean);
  labelled(
    file,
    "unpolarized total ext, abs, scat efficiencies, w.r.t. xv, and asym. parm",
    totalsLine(context, mean, expansion),
  );
  for (const [name, angle] of [
    ["parallel", parallel],
    ["perpendicular", parallel + Math.PI / 2],
  ] as const) {
    labelled(
      file,
      `${name} total ext, abs, scat efficiencies`,
      E(13, 5, ...totals(context, polarisedAt(powers, angle))),
    );
  }
  if (!farField || !expansion) return;
  const matrices = fixed.azimuthAverage
    ? matricesAtDegrees(
        expansion,
        run.angles.labels.map(([theta]) => theta),
      )
    : farField.phaseMatrices;
  const matrixAt = (row: number): Mueller =>
    version === 2 ? muellerAt(matrices, row) : reversed(muellerAt(matrices, row));
  writeMatrix(file, context, {
    matrixAt,
    expansion,
    elements: ALL_ELEMENTS,
    showsPhi: !fixed.azimuthAverage,
  });
}

function writeExpansion(file: OutputFile, expansion: PhaseExpansion, order: number): void {
  const names = COEFFICIENT_NAMES.map((name) => `a${name}`).join(" ".repeat(9));
  labelled(file, "scattering matrix expansion coefficients", `    w  ${names}`);
  for (let w = 0; w <= 2 * order; w++) {
    const c = coefficientsOfDegree(expansion, w);
    const mixed = [c(22) - c(33), c(22) + c(33), c(23) + c(32), c(23) - c(32)].map((value) => value / 2);
    file.line(I(5, w) + E(12, 4, c(11), ...mixed, ...[44, 21, 34, 13, 24, 14].map(c)));
  }
}

export function writeRandom23(file: OutputFile, context: Run23, results: Results): void {
  const grown = present(results.grownTMatrix);
  const expansion = results.randomOrientation?.expansion;
  const powers = orientationAveraged(grown, context.run.beamConstant);
  writeSphereTable23(file, context, powers);
  labelled(
    file,
    "total ext, abs, scat efficiencies, w.r.t. xv, and asym. parm",
    totalsLine(context, powers, expansion),
  );
  if (!expansion) return;
  const matrices = matricesAtDegrees(
    expansion,
    context.run.angles.labels.map(([theta]) => theta),
  );
  const matrixAt = (row: number): Mueller => with21As12(reversed(muellerAt(matrices, row)));
  writeMatrix(file, context, { matrixAt, expansion, elements: UPPER_TRIANGLE, showsPhi: false });
  writeExpansion(file, expansion, grown.tMatrix.order);
}
