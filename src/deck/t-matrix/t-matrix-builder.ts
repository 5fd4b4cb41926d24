import { Refusal, type SourceLocation } from "../../config/diagnostic.js";
import type { TMatrix } from "../../config/t-matrix.js";
import { type ComplexMatrix, zeros } from "../../linalg/matrix.js";
import { modeCount, modeIndex } from "../../waves/modes.js";

export interface Wave {
  /** MAGNETIC or ELECTRIC. */
  readonly type: number;
  readonly n: number;
  readonly m: number;
}

export interface TMatrixEntry {
  readonly row: Wave;
  readonly column: Wave;
  readonly re: number;
  readonly im: number;
}

/** What a deck wants of a T-matrix file. */
export interface TMatrixQuery {
  readonly wavelengths: readonly number[];
  /** Higher orders are dropped. */
  readonly order: number;
  /** At each wavelength, if the host is known. */
  readonly hostPermittivities?: readonly number[];
  /** The line that names the file. */
  readonly location: SourceLocation;
}

/** A dense T-matrix of this order takes 0.9 GB. */
const HIGHEST_DENSE_ORDER = 60;

export const isWave = ({ n, m }: Wave): boolean =>
  Number.isInteger(n) && Number.isInteger(m) && n >= 1 && Math.abs(m) <= n;

function store({ data, stride }: ComplexMatrix, row: number, column: number, re: number, im: number): void {
  data[2 * (row + column * stride)] = re;
  data[2 * (row + column * stride) + 1] = im;
}

/** The blocks of m ≥ 0, if the entries are exactly those of a body of revolution about z. */
function axialBlocks(entries: readonly TMatrixEntry[], order: number): ComplexMatrix[] | undefined {
  if (entries.some(({ row, column }) => row.m !== column.m)) return undefined;
  const highest = entries.reduce((most, { row }) => Math.max(most, Math.abs(row.m)), 0);
  const half = (m: number): number => order - Math.max(1, m) + 1;
  const [positive, negative] = [0, 1].map(() =>
    Array.from({ length: highest + 1 }, (_, m) => zeros(2 * half(m), 2 * half(m))),
  );
  for (const { row, column, re, im } of entries) {
    const m = Math.abs(row.m);
    const place = ({ type, n }: Wave): number => type * half(m) + n - Math.max(1, m);
    const sign = row.type === column.type ? 1 : -1;
    if (row.m >= 0) store(positive[m], place(row), place(column), re, im);
    if (row.m <= 0) store(negative[m], place(row), place(column), sign * re, sign * im);
  }
  const isMirrored = positive.every(({ data }, m) =>
    data.every((value, at) => value === negative[m].data[at]),
  );
  return isMirrored ? positive : undefined;
}

/** A body of revolution keeps its blocks; any other particle is dense. Entries left out are zero. */
export function buildTMatrix(
  listed: readonly TMatrixEntry[],
  query: Pick<TMatrixQuery, "order" | "location">,
): TMatrix {
  const entries = listed.filter(
    ({ row, column, re, im }) => Math.max(row.n, column.n) <= query.order && (re !== 0 || im !== 0),
  );
  const order = entries.reduce((most, { row, column }) => Math.max(most, row.n, column.n), 1);
  const blocks = order <= 4 * HIGHEST_DENSE_ORDER ? axialBlocks(entries, order) : undefined;
  if (blocks) return { structure: "axial", order, blocks };
  if (order > HIGHEST_DENSE_ORDER) {
    throw new Refusal({
      code: "too-large",
      cause: `A T-matrix of order ${order} takes ${Math.ceil(16e-9 * modeCount(order) ** 2)} GB at each wavelength.`,
      remedy: `Lower MultipoleCutoff to ${HIGHEST_DENSE_ORDER} or less.`,
      location: query.location,
    });
  }
  const matrix = zeros(modeCount(order), modeCount(order));
  const place = ({ type, n, m }: Wave): number => modeIndex(type, n, m, order);
  for (const { row, column, re, im } of entries) store(matrix, place(row), place(column), re, im);
  return { structure: "dense", order, matrix };
}
