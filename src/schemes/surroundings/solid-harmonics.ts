import { add, type Complex, sub } from "../../math/complex.js";
import { angularIndex } from "../../waves/angular-functions.js";

/**
 * 𝒴_pq = rᵖ Y_pq at the point (ρ, 0, z), for 0 ≤ q ≤ p ≤ degree, at `angularIndex`. They are polynomials in ρ, z and r²,
 * so z may be complex; with −z they gain (−1)ᵖ⁺ᑫ.
 */
export class SolidHarmonics {
  /** √((p² − q²)/(4p² − 1)), and its inverse. */
  private readonly falls: Float64Array;
  private readonly rises: Float64Array;
  private readonly values: Float64Array;

  constructor(private readonly degree: number) {
    this.falls = new Float64Array(angularIndex(degree + 2, 0));
    for (let p = 1; p <= degree + 1; p++) {
      for (let q = 0; q < p; q++)
        this.falls[angularIndex(p, q)] = Math.sqrt((p * p - q * q) / (4 * p * p - 1));
    }
    this.rises = this.falls.map((fall) => (fall > 0 ? 1 / fall : 0));
    this.values = new Float64Array(angularIndex(degree + 1, 0));
  }

  /** The table holds until the next call. */
  real(rho: number, z: number, square: number): Float64Array {
    const { values, falls, rises, degree } = this;
    for (let q = 0, sectoral = 1 / Math.sqrt(4 * Math.PI); q <= degree; q++) {
      for (let p = q, at = angularIndex(q, q), current = sectoral, behind = 0; p <= degree; at += ++p) {
        values[at] = current;
        current = rises[at + p + 1] * (z * current - falls[at] * square * behind);
        behind = values[at];
      }
      sectoral *= -Math.sqrt(1 + 0.5 / (q + 1)) * rho;
    }
    return values;
  }

  /** Adds the harmonics at a real point, times one factor where p + q is even and another where it is odd. */
  addReal(sums: Float64Array, rho: number, z: number, even: Complex, odd: Complex): void {
    const values = this.real(rho, z, rho * rho + z * z);
    for (let p = 0, at = 0; p <= this.degree; p++) {
      for (let q = 0; q <= p; q++, at++) {
        const factor = (p + q) % 2 === 0 ? even : odd;
        sums[2 * at] += factor.re * values[at];
        sums[2 * at + 1] += factor.im * values[at];
      }
    }
  }

  /** Adds up · 𝒴(z) + down · 𝒴(−z). */
  addComplex(sums: Float64Array, rho: number, z: Complex, square: Complex, up: Complex, down: Complex): void {
    const { falls, rises, degree } = this;
    const factors = [add(up, down), sub(up, down)];
    for (let q = 0, sectoral = 1 / Math.sqrt(4 * Math.PI); q <= degree; q++) {
      // biome-ignore format: the state of the recurrence
      let re = sectoral, im = 0, behindRe = 0, behindIm = 0;
      for (let p = q, at = angularIndex(q, q); p <= degree; at += ++p) {
        const factor = factors[(p + q) % 2];
        sums[2 * at] += factor.re * re - factor.im * im;
        sums[2 * at + 1] += factor.re * im + factor.im * re;
        const nextRe = z.re * re - z.im * im - falls[at] * (square.re * behindRe - square.im * behindIm);
        const nextIm = z.re * im + z.im * re - falls[at] * (square.re * behindIm + square.im * behindRe);
        behindRe = re;
        behindIm = im;
        re = rises[at + p + 1] * nextRe;
        im = rises[at + p + 1] * nextIm;
      }
      sectoral *= -Math.sqrt(1 + 0.5 / (q + 1)) * rho;
    }
  }
}
