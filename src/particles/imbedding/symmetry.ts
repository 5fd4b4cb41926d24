import { ELECTRIC } from "../../waves/modes.js";

/** The symmetries of a body that the method can use. */
export interface Symmetry {
  /** The body repeats this many times about z; Infinity for a body of revolution. */
  readonly fold: number;
  /** The azimuth of a mirror plane that holds the z axis. */
  readonly mirrorAzimuth?: number;
  /** z → −z, or r → −r. */
  readonly parity?: "mirror" | "inversion";
}

/**
 * Waves that the body couples only among themselves. They are built on the real harmonics
 * y_nm(θ) cos mφ and y_nm(θ) sin mφ, m ≥ 0, with φ counted from the mirror plane.
 */
export interface SymmetryClass {
  /** m ≡ ±residue (mod fold). */
  readonly residue: number;
  /** Whether the electric waves take the sine; the magnetic ones take the other function. Absent: both occur. */
  readonly electricSine?: boolean;
  readonly parity: number;
  /** The class with sines and cosines exchanged has the same T-matrix, and is not solved. */
  readonly hasTwin: boolean;
}

/** The waves of one type that share a function of φ. */
export interface WaveGroup {
  readonly m: number;
  readonly sine: boolean;
  readonly orders: readonly number[];
}

export interface Wave {
  readonly type: number;
  readonly n: number;
  readonly m: number;
  readonly sine: boolean;
}

const greatestCommonDivisor = (a: number, b: number): number =>
  b === 0 ? a : greatestCommonDivisor(b, a % b);

export function commonSymmetry(a: Symmetry, b: Symmetry): Symmetry {
  const parity = a.parity === b.parity ? a.parity : undefined;
  if (a.fold === Infinity) return { ...b, parity };
  if (b.fold === Infinity) return { ...a, parity };
  const mirrorAzimuth = a.mirrorAzimuth === b.mirrorAzimuth ? a.mirrorAzimuth : undefined;
  return { fold: greatestCommonDivisor(a.fold, b.fold), mirrorAzimuth, parity };
}

/** The classes that hold a wave of order up to `order`. */
export function symmetryClasses(symmetry: Symmetry, order: number): SymmetryClass[] {
  const classes: SymmetryClass[] = [];
  for (let residue = 0; residue <= Math.min(symmetry.fold / 2, order); residue++) {
    const mirrored = symmetry.mirrorAzimuth !== undefined;
    const hasTwin = mirrored && residue > 0 && 2 * residue < symmetry.fold;
    for (const electricSine of hasTwin ? [false] : mirrored ? [false, true] : [undefined]) {
      for (const parity of symmetry.parity ? [0, 1] : [0]) {
        classes.push({ residue, electricSine, parity, hasTwin });
      }
    }
  }
  return classes.filter((candidate) => wavesOf(symmetry, candidate, order).length > 0);
}

/** With `lowest` = 0 the electric groups are those of the scalar harmonics. */
export function waveGroups(
  symmetry: Symmetry,
  { residue, electricSine, parity }: SymmetryClass,
  type: number,
  lowest: number,
  order: number,
): WaveGroup[] {
  const groups: WaveGroup[] = [];
  const sines = electricSine === undefined ? [false, true] : [electricSine === (type === ELECTRIC)];
  for (let m = 0; m <= order; m++) {
    const remainder = m % symmetry.fold;
    if (remainder !== residue && symmetry.fold - remainder !== residue) continue;
    const orders: number[] = [];
    for (let n = Math.max(m, lowest); n <= order; n++) {
      const sum = n + type + (symmetry.parity === "mirror" ? m : 0);
      if (!symmetry.parity || sum % 2 === parity) orders.push(n);
    }
    for (const sine of sines) {
      if (orders.length > 0 && (m > 0 || !sine)) groups.push({ m, sine, orders });
    }
  }
  return groups;
}

/** The waves of a class in the order of its matrices: magnetic, then electric; by m, then by n. */
export function wavesOf(symmetry: Symmetry, symmetryClass: SymmetryClass, order: number): Wave[] {
  return [0, 1].flatMap((type) =>
    waveGroups(symmetry, symmetryClass, type, 1, order).flatMap(({ m, sine, orders }) =>
      orders.map((n) => ({ type, n, m, sine })),
    ),
  );
}

/** The places in `waves` of those up to `order`: the waves of the same class, cut there. */
export function placesUpTo(waves: readonly Wave[], order: number): number[] {
  return waves.flatMap(({ n }, place) => (n <= order ? [place] : []));
}
