import { zeros } from "../../src/linalg/matrix.js";

/** The largest difference between two lists of numbers, over the largest magnitude in the second. NaN if either holds one. */
export function relativeDifference(got, want) {
  if (got.length !== want.length) return Number.NaN;
  let difference = 0;
  let size = 0;
  for (let i = 0; i < want.length; i++) {
    difference = Math.max(difference, Math.abs(got[i] - want[i]));
    size = Math.max(size, Math.abs(want[i]));
  }
  return difference / size;
}

/** Repeatable numbers in [0, 1), from Park and Miller's generator. */
export function seededNumbers(seed) {
  let state = 1_000_003 * seed + 12_345;
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
}

export function seededMatrix(rows, columns, seed) {
  const next = seededNumbers(seed);
  const matrix = zeros(rows, columns);
  matrix.data.set(matrix.data.map(() => 2 * next() - 1));
  return matrix;
}
