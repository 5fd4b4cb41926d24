import { fortranNumber } from "../fortran-number.js";
import type { TableRow } from "../table-rows.js";
import { ASIDE, type Column } from "./column-name.js";

/** Of the names for a refractive index, those that can mean nothing else. */
const SURELY_OPTICAL = /refr|brech|real|ior|(?<![a-z])r[ei](?![a-z])|^ren$|['′]/i;
/** Two rows of 1 and 2 could as well be indices. */
const FEWEST_TO_TELL = 3;

/** Whether the column at `place` is 0, 1, 2… or 1, 2, 3… */
export function countsUp(rows: readonly TableRow[], place = 0): boolean {
  const numbers = rows.map(({ fields }) =>
    /^\d+$/.test(fields[place]) ? Number(fields[place]) : Number.NaN,
  );
  return numbers[0] <= 1 && numbers.every((number, at) => number === numbers[0] + at);
}

/** N, Nr and index may also head row numbers or labels, and m masses. */
export const mayBeNoIndex = ({ role, text, isAssumed }: Column): boolean =>
  role === "n" && !isAssumed && !SURELY_OPTICAL.test(text);

/** Sets aside a column with such a name that counts the rows. A small n or m is left for its reader to judge. */
export const withRowNumbersAside = (columns: readonly Column[], rows: readonly TableRow[]): Column[] =>
  columns.map((column, place) => {
    const isCount = rows.length >= FEWEST_TO_TELL && countsUp(rows, place);
    const isAside = isCount && mayBeNoIndex(column) && !/^[nm]$/.test(column.text);
    return isAside ? { text: column.text, role: ASIDE } : column;
  });

/** A k at its side shows that a column is an index, unless it is called just that. */
export const hasLossBeside = (columns: readonly Column[], place: number): boolean =>
  [place - 1, place + 1].some((at) => columns[at]?.role === "k") && !/index/i.test(columns[place].text);

/** Whether the column holds whole numbers, and not one and the same. */
export function holdsLabels(rows: readonly TableRow[], place: number): boolean {
  const numbers = rows.map(({ fields }) => fortranNumber(fields[place] ?? ""));
  return numbers.every(Number.isInteger) && new Set(numbers).size > 1;
}
