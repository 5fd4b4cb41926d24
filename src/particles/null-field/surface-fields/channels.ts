import type { Backend } from "../../../linalg/backend.js";
import { type ComplexMatrix, columnOf, identity, zeros } from "../../../linalg/matrix.js";
import { type Complex, entryAt, scale, setEntry } from "../../../math/complex.js";
import { ORIGIN, type Vector3 } from "../../../math/geometry.js";
import { modeIndex } from "../../../waves/modes.js";
import { plainSite } from "../../../waves/site.js";
import { modesOfDegree } from "../../../waves/t-matrix.js";
import { type WaveFamily, WaveField } from "../../../waves/wave-field.js";

/** Fields of one m, which may be negative: a column of coefficients for each, laid out as in an `AxialTMatrix`. */
export interface Channels {
  readonly m: number;
  readonly order: number;
  readonly coefficients: ComplexMatrix;
  /** How much of each channel (a row) is in each of the caller's columns. */
  readonly mixture: ComplexMatrix;
}

/** The three components of E, then those of H. */
export const COMPONENTS = 6;

/** The part of one m in the columns of `exciting`, as the fewer of: those columns, or single waves of their size. */
export function excitingChannels(exciting: ComplexMatrix, order: number, m: number): Channels {
  const waves = modesOfDegree(m, order);
  const { columns } = exciting;
  const rows = waves.map(({ type, n }) =>
    Array.from({ length: columns }, (_, j) => entryAt(columnOf(exciting, j), modeIndex(type, n, m, order))),
  );
  const part = zeros(waves.length, columns);
  const sizes = zeros(waves.length, waves.length);
  const direct = columns <= waves.length;
  for (const [i, row] of rows.entries()) {
    const size = direct ? 1 : row.reduce((largest, { re, im }) => Math.max(largest, Math.hypot(re, im)), 0);
    sizes.data[2 * i * (waves.length + 1)] = size;
    if (size === 0) continue;
    for (const [j, value] of row.entries()) setEntry(part.data, i + j * waves.length, scale(value, 1 / size));
  }
  return direct
    ? { m, order, coefficients: part, mixture: identity(columns) }
    : { m, order, coefficients: sizes, mixture: part };
}

/** E and H (six rows for each point) of regular waves of wavenumber s, in a host of wavenumber and index 1. */
export function fieldsOf(
  { m, order, coefficients }: Channels,
  s: Complex,
  points: readonly Vector3[],
  backend: Backend,
): ComplexMatrix {
  const family: WaveFamily = {
    ...plainSite(ORIGIN, order),
    kind: "regular",
    wavenumber: s,
    index: s,
    character: "transverse",
  };
  const waves = modesOfDegree(m, order);
  const evaluator = new WaveField(order);
  const modes = zeros(COMPONENTS * points.length, waves.length);
  for (const [p, point] of points.entries()) {
    evaluator.moveTo(family, point);
    for (let i = 0; i < waves.length; i++) {
      evaluator.addMode(waves[i].type, waves[i].n, m, modes.data, 2 * (COMPONENTS * p + i * modes.stride));
    }
  }
  const fields = zeros(modes.rows, coefficients.columns);
  backend.multiply(fields, modes, coefficients);
  return fields;
}

export function largestEntry(values: Float64Array): number {
  let largest = 0;
  for (const value of values) largest = Math.max(largest, Math.abs(value));
  return largest;
}
