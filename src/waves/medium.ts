import { magnitudeExponents, sphericalHankel } from "../math/bessel.js";
import { abs, add, type Complex, div, mul, scale } from "../math/complex.js";

/**
 * A homogeneous medium at one wavelength. Where it is optically active, "M" and "N" stand for (W₊ ± W₋)/2, with
 * W± = M ± N the waves of helicity ±1, each at its own wavenumber.
 */
export interface Medium {
  readonly vacuumWavenumber: number;
  /** The wavenumber of helicity +1. */
  readonly left: Complex;
  /** The wavenumber of helicity −1. */
  readonly right: Complex;
  readonly active: boolean;
  /** H = −i · index · (left part of E − right part): the harmonic mean of the two refractive indices. */
  readonly index: Complex;
}

export function mediumOf(wavelength: number, leftIndex: Complex, rightIndex: Complex = leftIndex): Medium {
  const vacuumWavenumber = (2 * Math.PI) / wavelength;
  const active = leftIndex.re !== rightIndex.re || leftIndex.im !== rightIndex.im;
  return {
    vacuumWavenumber,
    left: scale(leftIndex, vacuumWavenumber),
    right: scale(rightIndex, vacuumWavenumber),
    active,
    index: active ? div(scale(mul(leftIndex, rightIndex), 2), add(leftIndex, rightIndex)) : leftIndex,
  };
}

/** The k of cross-sections. */
export const realWavenumber = (medium: Medium): number => medium.vacuumWavenumber * medium.index.re;

/**
 * The balance of waves about a sphere: exponents eₙ with 2^eₙ ≈ |ξₙ(kR)|. Outgoing coefficients are stored
 * times 2^eₙ and regular ones over it, so that each is about the size of its field on the sphere. T-matrices and
 * translations are then of order one at any n, and the scaling itself costs no rounding.
 */
export function balanceExponents(wavenumber: Complex, radius: number, order: number): Int32Array {
  const size = scale(wavenumber, radius);
  return magnitudeExponents(sphericalHankel(size, order), abs(size));
}
