import type { GrownTMatrix, ScattererPowers } from "../../config/efficiencies.js";
import { zeroPowers } from "../../config/efficiencies.js";
import type { DenseTMatrix } from "../../config/t-matrix.js";
import { zeros } from "../../linalg/matrix.js";
import { modeCount } from "../../waves/modes.js";
import { forEachColumn, forEachHarmonic, mstmMode } from "../../writers/mstm/waves.js";
import type { SourceText } from "../input-files.js";
import type { Cluster } from "./cluster.js";
import { agrees, StoredNumbers, setPowers } from "./stored-numbers.js";

const REMEDY =
  "Write the file again, by a run in random orientation of the same version with calculate_t_matrix 1.";

/** No row of a column is shorter, so a heading cannot ask for more memory than its file could fill. */
const SHORTEST_ROW = 12;

/**
 * The columns of order l, and by reciprocity the rows: T(−k l q, −m n p) = (−1)^(m+k) T(m n p, k l q).
 * 4.0 has no labels, and a line for each entry.
 */
function readColumns(
  numbers: StoredNumbers,
  { order, matrix: { data, stride } }: DenseTMatrix,
  l: number,
  isLabelled: boolean,
): void {
  forEachColumn(l, (k, q) => {
    if (isLabelled) numbers.read(3, `the heading of column ${l} ${k} ${q}`, [l, k, q]);
    forEachHarmonic(l, (n, m) => {
      const what = `row ${n} ${m}`;
      const row = isLabelled
        ? numbers.read(6, what, [n, m])
        : [n, m, ...numbers.read(2, what), ...numbers.read(2, what)];
      const sign = (m + k) % 2 === 0 ? 1 : -1;
      for (const p of [1, 2]) {
        const [re, im] = row.slice(2 * p);
        data.set([re, im], 2 * (mstmMode(p, n, m, order) + stride * mstmMode(q, l, k, order)));
        if (n < l)
          data.set(
            [sign * re, sign * im],
            2 * (mstmMode(q, l, -k, order) + stride * mstmMode(p, n, -m, order)),
          );
      }
    });
  });
}

interface Heading {
  readonly order: number;
  /** 0 for 4.0, which lists none. */
  readonly spheres: number;
}

type ShareVisitor = (l: number, sphere: number, efficiencies: number[]) => void;

function readBody(
  numbers: StoredNumbers,
  source: SourceText,
  { order, spheres }: Heading,
  visit?: ShareVisitor,
): DenseTMatrix {
  if (!Number.isInteger(order) || order < 1 || SHORTEST_ROW * order ** 4 > source.text.length) {
    throw numbers.fault(`The heading gives the order ${order}, which the file does not hold.`);
  }
  const tMatrix: DenseTMatrix = {
    structure: "dense",
    order,
    matrix: zeros(modeCount(order), modeCount(order)),
  };
  for (let l = 1; l <= order; l++) {
    readColumns(numbers, tMatrix, l, spheres > 0);
    for (let sphere = 0; sphere < spheres; sphere++) {
      const row = numbers.read(4, `the efficiencies of sphere ${sphere + 1}`, [sphere + 1]);
      visit?.(l, sphere, row.slice(1));
    }
  }
  return tMatrix;
}

function readHeading3(numbers: StoredNumbers): Heading & { volumeRadius: number } {
  const order = numbers.read(3, "the heading of an MSTM 3.0 T-matrix (0 and the order twice)")[2];
  const [spheres, volumeRadius] = numbers.read(2, "the number of spheres and x_v");
  return { order, spheres, volumeRadius };
}

/** A T-matrix file of 3.0 that stands in for a sphere. */
export function readParticleTMatrix(source: SourceText): { tMatrix: DenseTMatrix; radius: number } {
  const numbers = new StoredNumbers(source, REMEDY);
  const heading = readHeading3(numbers);
  return { tMatrix: readBody(numbers, source, heading), radius: heading.volumeRadius };
}

/** The rows of order 1 in a file of 2.2, with the heading: six columns of a label and three rows each. */
const LINES_OF_ORDER_1 = 25;

/** A T-matrix file of any version, which the count of numbers in its heading tells. Only 3.0 has x_v. */
export function readAnyTMatrix(source: SourceText): { tMatrix: DenseTMatrix; radius?: number } {
  const lines = source.text.trimStart().split("\n");
  const fieldCount = (line: string): number => line.trim().split(/\s+/).length;
  const headingLength = fieldCount(lines[0]);
  if (headingLength > 2) return readParticleTMatrix(source);
  const text = source.text.replace(/[(,)]/g, " ");
  const numbers = new StoredNumbers({ ...source, text }, REMEDY);
  const [order] = numbers.read(headingLength, "the order");
  const rowsOfSpheres = [...lines.slice(LINES_OF_ORDER_1), ""].findIndex((line) => fieldCount(line) !== 4);
  const spheres = headingLength === 2 ? 0 : Math.max(1, rowsOfSpheres);
  return { tMatrix: readBody(numbers, source, { order, spheres }) };
}

/** The T-matrix file of this very cluster. */
export function readClusterTMatrix(source: SourceText, version: 2 | 3, cluster: Cluster): GrownTMatrix {
  const numbers = new StoredNumbers(source, REMEDY);
  const spheres = cluster.scatterers.length;
  const { volumeRadius } = cluster.target;
  const heading =
    version === 3 ? readHeading3(numbers) : { order: numbers.read(1, "the order")[0], spheres, volumeRadius };
  if (heading.spheres !== spheres || !agrees(heading.volumeRadius, volumeRadius)) {
    throw numbers.fault(
      `The file is for ${heading.spheres} spheres with x_v = ${heading.volumeRadius}, but the deck has ${spheres} with x_v = ${volumeRadius.toPrecision(5)}.`,
    );
  }
  const shares: ScattererPowers[] = [];
  const tMatrix = readBody(numbers, source, heading, (l, sphere, efficiencies) => {
    shares[l - 1] ??= zeroPowers(spheres);
    setPowers(shares[l - 1], sphere, efficiencies, cluster);
  });
  return { tMatrix, shares };
}
