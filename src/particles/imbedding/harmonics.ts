import { wignerSeries } from "../../math/wigner.js";
import { ELECTRIC, MAGNETIC } from "../../waves/modes.js";
import { type Dense, denseZeros } from "./dense.js";
import { type Symmetry, type SymmetryClass, type WaveGroup, waveGroups } from "./symmetry.js";

/** Columns of a table that share a factor cos mφ or sin mφ. */
export interface ColumnGroup {
  readonly m: number;
  readonly sine: boolean;
  readonly start: number;
  readonly count: number;
}

/** One component of a list of harmonics: a row for each polar angle, and a column for each harmonic. */
export interface Component {
  readonly table: Dense;
  readonly groups: readonly ColumnGroup[];
}

/**
 * The real orthonormal harmonics of a class: the scalar ones Y, from n = 0, and the components of X = ∇Y × r/ν
 * (magnetic) followed by those of r̂ × X (electric), with ν = √(n(n+1)).
 */
export interface ClassHarmonics {
  readonly scalar: Component;
  readonly polar: Component;
  readonly azimuthal: Component;
}

/** y, π = m y/(ν sin θ) and τ = (dy/dθ)/ν for one m, with a column for each n. */
type PolarFunctions = Record<"y" | "pi" | "tau", Dense>;

/** From Wigner's functions, which give a single m at the cost of a single m. */
function polarFunctions(m: number, angles: Float64Array, order: number): PolarFunctions {
  const [y, pi, tau] = [0, 1, 2].map(() => denseZeros(angles.length, order + 1, 1));
  for (const [j, angle] of angles.entries()) {
    const [below, level, above] = [-1, 0, 1].map((k) => wignerSeries(m, k, angle, order));
    for (let n = m; n <= order; n++) {
      const norm = Math.sqrt((2 * n + 1) / ((m === 0 ? 4 : 2) * Math.PI));
      const at = j + n * angles.length;
      y.data[at] = norm * level[n];
      pi.data[at] = m === 0 ? 0 : (-norm * (above[n] + below[n])) / 2;
      tau.data[at] = (-norm * (above[n] - below[n])) / 2;
    }
  }
  return { y, pi, tau };
}

interface Columns extends WaveGroup {
  readonly source: Dense;
  readonly sign: number;
}

function componentOf(rows: number, pieces: readonly Columns[]): Component {
  const table = denseZeros(
    rows,
    pieces.reduce((sum, piece) => sum + piece.orders.length, 0),
    1,
  );
  let column = 0;
  const groups = pieces.map(({ m, sine, orders, source, sign }) => {
    const start = column;
    for (const n of orders) {
      for (let j = 0; j < rows; j++) table.data[j + column * rows] = sign * source.data[j + n * rows];
      column++;
    }
    return { m, sine, start, count: orders.length };
  });
  return { table, groups };
}

/** Tabulates a class at some polar angles, and returns its harmonics for any order up to `highest`. */
export function classHarmonics(
  symmetry: Symmetry,
  symmetryClass: SymmetryClass,
  angles: Float64Array,
  highest: number,
): (order: number) => ClassHarmonics {
  const known: PolarFunctions[] = [];
  const functionsOf = (m: number): PolarFunctions => {
    known[m] ??= polarFunctions(m, angles, highest);
    return known[m];
  };
  const slopeInTheta = (group: WaveGroup, sign: number): Columns => ({
    ...group,
    source: functionsOf(group.m).tau,
    sign,
  });
  const slopeInPhi = (group: WaveGroup): Columns => ({
    ...group,
    sine: !group.sine,
    source: functionsOf(group.m).pi,
    sign: group.sine ? 1 : -1,
  });
  return (order) => {
    const magnetic = waveGroups(symmetry, symmetryClass, MAGNETIC, 1, order);
    const electric = waveGroups(symmetry, symmetryClass, ELECTRIC, 1, order);
    const scalar = waveGroups(symmetry, symmetryClass, ELECTRIC, 0, order);
    const rows = angles.length;
    return {
      scalar: componentOf(
        rows,
        scalar.map((group) => ({ ...group, source: functionsOf(group.m).y, sign: 1 })),
      ),
      polar: componentOf(rows, [...magnetic.map(slopeInPhi), ...electric.map((g) => slopeInTheta(g, 1))]),
      azimuthal: componentOf(rows, [
        ...magnetic.map((g) => slopeInTheta(g, -1)),
        ...electric.map(slopeInPhi),
      ]),
    };
  };
}
