import { PHASE_MATRIX_WIDTH, type PhaseExpansion } from "../../config/angular.js";
import type {
  MishchenkoDistribution,
  MishchenkoParticle,
  TmdLayout,
} from "../../config/mishchenko-layout.js";
import {
  asymmetryParameter,
  element,
  normalisedExpansion,
  phaseMatricesAt,
  scatteringCrossSection,
} from "../../observables/angular/phase-expansion.js";
import { widening } from "../fortran.js";
import type { OutputFolder } from "../output-folder.js";
import { required } from "../terms/required.js";
import type { Writer } from "../writer.js";
import { type Coefficients, coefficientRows, isPhysical } from "./coefficients.js";
import { headLines, sphereName, timeLine } from "./common-lines.js";

const { D, F, I } = widening;

/** An albedo above this is printed as more than 1. Below it, the excess is rounding. */
const VISIBLY_ABOVE_ONE = 1.000005;

/** By NDISTR − 1. */
const LAW_LINES: readonly ((distribution: MishchenkoDistribution) => string)[] = [
  ({ axi, b, gam }) =>
    `MODIFIED GAMMA DISTRIBUTION, alpha=${F(axi, 6, 4)}  r_c=${F(b, 6, 4)}  gamma=${F(gam, 6, 4)}`,
  ({ axi, b }) => `LOG-NORMAL DISTRIBUTION, r_g=${F(axi, 8, 4)}  [ln(sigma_g)]**2=${F(b, 6, 4)}`,
  () => "POWER LAW DISTRIBUTION OF HANSEN & TRAVIS 1974",
  ({ axi, b }) => `GAMMA DISTRIBUTION,  a=${F(axi, 6, 3)}  b=${F(b, 6, 4)}`,
  ({ b }) => `MODIFIED POWER LAW DISTRIBUTION,  alpha=${D(b, 10, 4)}`,
];

function distributionLines(distribution: MishchenkoDistribution, particle: MishchenkoParticle): string[] {
  const { law, limits, effectiveRadius, effectiveVariance, nodeCount } = distribution;
  return [
    LAW_LINES[law - 1](distribution),
    `R1=${F(limits[0], 10, 6)}   R2=${F(limits[1], 10, 6)}`,
    `${sphereName(particle)} REFF=${F(effectiveRadius, 8, 4)}   VEFF=${F(effectiveVariance, 7, 4)}`,
    `NUMBER OF GAUSSIAN QUADRATURE POINTS IN SIZE AVERAGING =${I(nodeCount, 4)}`,
  ];
}

function verdictLines(rows: readonly Coefficients[]): string[] {
  const test = "TEST OF VAN DER MEE & HOVENIER IS";
  const failures = rows.flatMap((row, s) =>
    isPhysical(row, s) ? [] : [`${test} NOT SATISFIED, L=${I(s, 3)}`],
  );
  return failures.length > 0 ? failures : [`${test} SATISFIED`];
}

const COLUMNS = [11, 22, 33, 44, 12, 34].map(element);

function matrixLines(normalised: PhaseExpansion, count: number): string[] {
  const shares = Float64Array.from({ length: count }, (_, i) => i / (count - 1));
  const matrices = phaseMatricesAt(
    normalised,
    shares.map((share) => Math.PI * share),
  );
  return Array.from(shares, (_, i) => {
    const values = COLUMNS.map((place) => F(matrices[PHASE_MATRIX_WIDTH * i + place], 11, 4));
    return F((180 * i) / (count - 1), 7, 2) + values.join("");
  });
}

export function tmdWriter({ particle, distributions, angleCount }: TmdLayout, folder: OutputFolder): Writer {
  const test = folder.create("test");
  const table = folder.create("tmatr.write");
  for (const line of headLines(particle, "RANDOMLY ORIENTED ")) test.line(line);
  return {
    add: (run, results) => {
      const { expansion, extinction } = required(results, "randomOrientation");
      const normalised = normalisedExpansion(expansion);
      const rows = coefficientRows(normalised);
      const scattering = scatteringCrossSection(expansion);
      const albedo = extinction === 0 ? 0 : scattering / extinction;
      const [ext, sca, w, cos] = [extinction, scattering, albedo, asymmetryParameter(expansion)].map(
        (value) => D(value, 12, 6),
      );
      const nodeCount = results.sizeCount ?? distributions[run].nodeCount;
      const lines = [
        ...distributionLines({ ...distributions[run], nodeCount }, particle),
        ...verdictLines(rows),
        `CEXT=${ext}  CSCA=${sca}    W=${w}  <COS>=${cos}`,
        ...(albedo > VISIBLY_ABOVE_ONE ? ["WARNING: W IS GREATER THAN 1"] : []),
        " ",
        "   S      ALPHA1      ALPHA2      ALPHA3      ALPHA4       BETA1       BETA2",
        ...rows.map((row, s) => I(s, 4) + row.map((value) => F(value, 12, 5)).join("")),
        " ",
        "      <        F11        F22        F33        F44        F12        F34",
        ...matrixLines(normalised, angleCount),
        " ",
      ];
      for (const line of lines) test.line(line);
      table.line(D(albedo, 14, 8) + I(rows.length, 8));
      for (const row of rows) table.line(row.map((value) => D(value, 14, 7)).join(""));
    },
    finish: () => test.line(timeLine()),
  };
}
