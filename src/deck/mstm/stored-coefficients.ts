import type { PolarisedPowers } from "../../config/efficiencies.js";
import { zeroPowers } from "../../config/efficiencies.js";
import type { Scatterer } from "../../config/particle.js";
import { type ComplexMatrix, columnOf, zeros } from "../../linalg/matrix.js";
import { fileHeading3, sphereHeading3 } from "../../writers/mstm/coefficient-file.js";
import type { Run23 } from "../../writers/mstm/run-writer.js";
import { coefficientRows, forEachHarmonic, mstmMode, WAVE_NORM } from "../../writers/mstm/waves.js";
import type { SourceText } from "../input-files.js";
import type { Cluster } from "./cluster.js";
import { agrees, StoredNumbers, setPowers } from "./stored-numbers.js";

const REMEDY =
  "Write the file again from the same spheres, orders and incidence, with calculate_scattering_coefficients 1.";

export interface StoredSolution {
  /** Laid out as by `coefficientRows`, with a column for each polarisation. */
  readonly coefficients: ComplexMatrix;
  readonly powers: PolarisedPowers;
}

/** Each harmonic has two lines: TM and TE in 2.2; left and right, (TM ± TE)/2, in 3.0. */
function readExpansion(
  numbers: StoredNumbers,
  version: 2 | 3,
  { order }: Scatterer,
  columns: readonly Float64Array[],
): void {
  forEachHarmonic(order, (n, m) => {
    const [upper, lower] = [0, 1].map(() => numbers.read(4, `the coefficients of n = ${n}, m = ${m}`));
    for (let i = 0; i < 4; i++) {
      const modes = version === 2 ? [upper[i], lower[i]] : [upper[i] + lower[i], upper[i] - lower[i]];
      for (const p of [1, 2])
        columns[i >> 1][2 * mstmMode(p, n, m, order) + (i & 1)] = WAVE_NORM * modes[p - 1];
    }
  });
}

function checkHeading(numbers: StoredNumbers, own: readonly number[], what: string): void {
  const stored = numbers.read(own.length, what);
  if (stored.every((value, at) => agrees(value, own[at]))) return;
  throw numbers.fault(
    `Here ${what} should be ${own.map((value) => Number(value.toPrecision(5))).join(" ")}, as in the deck.`,
  );
}

/** Reads the first solution in a coefficient file, and checks as far as the format allows that it is this run's. */
export function readCoefficients(source: SourceText, context: Run23, cluster: Cluster): StoredSolution {
  const { version } = context;
  const { scatterers } = cluster;
  const numbers = new StoredNumbers(source, REMEDY);
  const { starts, size } = coefficientRows(scatterers);
  if (size > source.text.length)
    throw numbers.fault(`The file is too short for the deck's ${size} coefficients.`);
  const coefficients = zeros(size, 2);
  const [first, second, mixed] = [0, 1, 2].map(() => zeroPowers(scatterers.length));
  if (version === 3)
    checkHeading(numbers, fileHeading3(context), "the counts, α, β, beam constant and medium");
  for (const [index, scatterer] of scatterers.entries()) {
    const what = `the efficiencies of sphere ${index + 1}`;
    if (version === 3)
      checkHeading(
        numbers,
        sphereHeading3(context, index, starts[index].length),
        `the order, size, place and indices of sphere ${index + 1}`,
      );
    const nine = version === 3 ? numbers.read(9, what) : [...numbers.read(6, what), ...numbers.read(3, what)];
    for (const [at, powers] of [first, second, mixed].entries())
      setPowers(powers, index, [nine[at], nine[3 + at], nine[6 + at]], cluster);
    for (const row of starts[index])
      readExpansion(
        numbers,
        version,
        scatterer,
        [0, 1].map((column) => columnOf(coefficients, column).subarray(2 * row)),
      );
  }
  if (version === 2 && !numbers.isAtEnd)
    throw numbers.fault("The file holds more coefficients than the deck's spheres have.");
  return { coefficients, powers: { first, second, mixed } };
}
