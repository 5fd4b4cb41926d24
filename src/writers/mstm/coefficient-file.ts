import type { PolarisedPowers } from "../../config/efficiencies.js";
import { block, type ComplexMatrix, columnOf } from "../../linalg/matrix.js";
import { modeCount } from "../../waves/modes.js";
import type { OutputFile } from "../output-file.js";
import { efficiencyFactor, POWER_KINDS } from "./efficiencies.js";
import { E, I, parts } from "./format.js";
import type { Run23 } from "./run-writer.js";
import { coefficientRows, forEachHarmonic, mstmMode, WAVE_NORM } from "./waves.js";

/** Spheres, equations, α and β in radians, the beam's constant, and the medium's index. */
export function fileHeading3({ run, config }: Run23): number[] {
  const [alpha, beta] = config.incidences[0].angles;
  const { scatterers } = config;
  return [
    scatterers.length,
    coefficientRows(scatterers).size,
    alpha,
    beta,
    run.beamConstant,
    ...parts(run.target.mediumIndex),
  ];
}

/** Order, number of expansions, radius, position and the two indices, which are zero for a stored T-matrix. */
export function sphereHeading3({ run, config }: Run23, index: number, expansions: number): number[] {
  const { order, radius, position, particle } = config.scatterers[index];
  const description = run.target.descriptions[particle];
  const indices =
    "indices" in description
      ? [description.indices.left, description.indices.right].flatMap(parts)
      : [0, 0, 0, 0];
  return [order, expansions, radius, ...position, ...indices];
}

/** Each harmonic has two lines: TM and TE in 2.2; left and right, (TM ± TE)/2, in 3.0. */
function writeExpansion(file: OutputFile, version: 2 | 3, order: number, coefficients: ComplexMatrix): void {
  const [first, second] = [columnOf(coefficients, 0), columnOf(coefficients, 1)];
  const mixtures =
    version === 2
      ? [
          [1, 0],
          [0, 1],
        ]
      : [
          [0.5, 0.5],
          [0.5, -0.5],
        ];
  forEachHarmonic(order, (n, m) => {
    const [tm, te] = [2 * mstmMode(1, n, m, order), 2 * mstmMode(2, n, m, order)];
    for (const [ofTm, ofTe] of mixtures) {
      const value = (column: Float64Array, part: number): number =>
        (ofTm * column[tm + part] + ofTe * column[te + part]) / WAVE_NORM;
      file.line(E(17, 9, value(first, 0), value(first, 1), value(second, 0), value(second, 1)));
    }
  });
}

export function writeCoefficients(
  file: OutputFile,
  context: Run23,
  powers: PolarisedPowers,
  scattered: ComplexMatrix,
): void {
  const { version, run, config } = context;
  const heading = (width: number, values: number[]): void =>
    file.line(I(width, ...values.slice(0, 2)) + E(13, 5, ...values.slice(2)));
  if (version === 3) heading(9, fileHeading3(context));
  const rows = coefficientRows(config.scatterers);
  for (const [index, { order, radius }] of config.scatterers.entries()) {
    const factor = efficiencyFactor(run.target, radius);
    const nine = POWER_KINDS.flatMap((kind) =>
      [powers.first, powers.second, powers.mixed].map((each) => factor * each[kind][index]),
    );
    if (version === 3) heading(5, sphereHeading3(context, index, rows.starts[index].length));
    for (const line of version === 3 ? [nine] : [nine.slice(0, 6), nine.slice(6)])
      file.line(E(13, 5, ...line));
    for (const row of rows.starts[index])
      writeExpansion(file, version, order, block(scattered, row, 0, modeCount(order), 2));
  }
}
