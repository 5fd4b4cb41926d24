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

/** Takes an entry that is not zero. */
export type EntryVisitor = (row: Wave, column: Wave, re: number, im: number) => void;

/** The entries of a stored T-matrix. They are gone through several times, so that they need never be held. */
export interface EntrySource {
  /** No entry has a higher order. */
  readonly order: number;
  /** Whether entries of one place add up. Otherwise the last counts. */
  readonly isSummed: boolean;
  /** Visits at least the entries up to `order`, but may stop once `isDone`. */
  forEach(visit: EntryVisitor, order: number, isDone?: () => boolean): void;
}

/** What a deck wants of a T-matrix file. */
export interface TMatrixQuery {
  readonly wavelengths: readonly number[];
  /** Higher orders are dropped. */
  readonly order: number;
  /** At each wavelength, if the host is known. */
  readonly hostPermittivities?: readonly number[];
  /** The bytes that the matrices may take together. */
  readonly memory: number;
  /** The line that names the file. */
  readonly location: SourceLocation;
}

/** The numbers of a dense T-matrix of a higher order, 34 GB, do not fit one array. */
const HIGHEST_DENSE_ORDER = 151;
const HIGHEST_AXIAL_ORDER = 240;

export const isWave = ({ n, m }: Wave): boolean =>
  Number.isInteger(n) && Number.isInteger(m) && n >= 1 && Math.abs(m) <= n;

function store(
  { data, stride }: ComplexMatrix,
  at: readonly [row: number, column: number],
  re: number,
  im: number,
  isSummed: boolean,
): void {
  const place = 2 * (at[0] + at[1] * stride);
  data[place] = isSummed ? data[place] + re : re;
  data[place + 1] = isSummed ? data[place + 1] + im : im;
}

interface Survey {
  /** The highest order of an entry that is kept. */
  order: number;
  /** The highest |m|, or Infinity if an entry joins two different m. */
  degree: number;
}

function survey(source: EntrySource, cutoff: number): Survey {
  const found = { order: 1, degree: 0 };
  source.forEach(
    (row, column) => {
      if (row.n > cutoff || column.n > cutoff) return;
      found.order = Math.max(found.order, row.n, column.n);
      found.degree = row.m === column.m ? Math.max(found.degree, Math.abs(row.m)) : Infinity;
    },
    cutoff,
    () => found.degree === Infinity && found.order >= Math.min(cutoff, source.order),
  );
  return found;
}

/** The blocks of m ≥ 0, if the entries are exactly those of a body of revolution about z. */
function axialBlocks(source: EntrySource, { order, degree }: Survey): ComplexMatrix[] | undefined {
  if (degree === Infinity || order > HIGHEST_AXIAL_ORDER) return undefined;
  const half = (m: number): number => order - Math.max(1, m) + 1;
  const place = ({ type, n }: Wave, m: number): number => type * half(m) + n - Math.max(1, m);
  const [positive, negative] = [0, 1].map(() =>
    Array.from({ length: degree + 1 }, (_, m) => zeros(2 * half(m), 2 * half(m))),
  );
  source.forEach((row, column, re, im) => {
    if (row.n > order || column.n > order) return;
    const m = Math.abs(row.m);
    const at = [place(row, m), place(column, m)] as const;
    const sign = row.type === column.type ? 1 : -1;
    if (row.m >= 0) store(positive[m], at, re, im, source.isSummed);
    if (row.m <= 0) store(negative[m], at, sign * re, sign * im, source.isSummed);
  }, order);
  const isMirrored = positive.every(({ data }, m) =>
    data.every((value, at) => value === negative[m].data[at]),
  );
  return isMirrored ? positive : undefined;
}

function checkDenseSize(order: number, { wavelengths, memory, location }: TMatrixQuery): void {
  const fits = (n: number): boolean =>
    n <= HIGHEST_DENSE_ORDER && 16 * modeCount(n) ** 2 * wavelengths.length <= memory;
  if (fits(order)) return;
  let highest = 1;
  while (fits(highest + 1)) highest++;
  const gigabytes = (bytes: number): number => Number((bytes / 1e9).toPrecision(2));
  const limit =
    order > HIGHEST_DENSE_ORDER
      ? `the highest order that can be held is ${HIGHEST_DENSE_ORDER}`
      : `there are ${gigabytes(memory)} GB for ${wavelengths.length}`;
  throw new Refusal({
    code: "too-large",
    cause: `A T-matrix of order ${order} takes ${gigabytes(16 * modeCount(order) ** 2)} GB at each wavelength, and ${limit}.`,
    remedy: `Lower MultipoleCutoff to ${highest} or less${wavelengths.length > 1 ? ", or take fewer wavelengths at a time" : ""}.`,
    location,
  });
}

/** A body of revolution keeps its blocks; any other particle is dense. Entries left out are zero. */
export function buildTMatrix(source: EntrySource, query: TMatrixQuery): TMatrix {
  const found = survey(source, query.order);
  const { order } = found;
  const blocks = axialBlocks(source, found);
  if (blocks) return { structure: "axial", order, blocks };
  checkDenseSize(order, query);
  const matrix = zeros(modeCount(order), modeCount(order));
  const place = ({ type, n, m }: Wave): number => modeIndex(type, n, m, order);
  source.forEach((row, column, re, im) => {
    if (row.n <= order && column.n <= order)
      store(matrix, [place(row), place(column)], re, im, source.isSummed);
  }, order);
  return { structure: "dense", order, matrix };
}
