/**
 * C = −Im(conj(E)·H)/m, with m the host's index: +1 for a left-circular plane wave and −1 for a right-circular one.
 * E and then H start at `offset`.
 */
export function opticalChirality(fields: Float64Array, offset: number, hostIndex: number): number {
  let sum = 0;
  for (let i = offset; i < offset + 6; i += 2)
    sum += fields[i + 1] * fields[i + 6] - fields[i] * fields[i + 7];
  return sum / hostIndex;
}
