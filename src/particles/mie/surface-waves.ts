import { radialFunctions, riccatiBessel, type ScaledSeries, type WaveKind } from "../../math/bessel.js";
import { type Complex, complex, div, mul, scale } from "../../math/complex.js";
import { diagonal2, inverse2, type Matrix2, mul2, solve2, sub2 } from "../../math/matrix2.js";
import { balanceExponents, type Medium } from "../../waves/medium.js";

/**
 * The tangential fields of two waves of one order on a sphere, a column for each wave. With G = iH, and subscripts
 * for the parts along X_nm and Z_nm = r̂ × X_nm: u = k₀r (E_X, G_X) and w = k₀r (G_Z, E_Z). All four are continuous
 * across a surface, and the power that flows inward is −Im(u†w)/k₀², that of a unit wave in vacuum being 1.
 */
export interface SurfaceFields {
  readonly u: Matrix2;
  readonly w: Matrix2;
}

/** Balance exponents for each of the two waves. */
export type BalancePair = readonly [Int32Array, Int32Array];

/** The balance at a radius, of M and N, or of the two helicities where the medium is optically active. */
export function balancePair(medium: Medium, radius: number, order: number): BalancePair {
  const left = balanceExponents(medium.left, radius, order);
  return [left, medium.active ? balanceExponents(medium.right, radius, order) : left];
}

/** Takes the coefficients of M and N to the amplitudes of W± = M ± N. */
const TO_HELICITY: Matrix2 = [complex(0.5), complex(0.5), complex(0.5), complex(-0.5)];

/** The waves of one kind in a medium, seen on a sphere about their centre. */
export class SurfaceWaves {
  private readonly sizes: readonly [Complex, Complex];
  private readonly series: readonly [ScaledSeries, ScaledSeries];

  constructor(
    private readonly kind: WaveKind,
    private readonly medium: Medium,
    radius: number,
    order: number,
  ) {
    this.sizes = [scale(medium.left, radius), scale(medium.right, radius)];
    const left = radialFunctions(kind, this.sizes[0], order);
    this.series = [left, medium.active ? radialFunctions(kind, this.sizes[1], order) : left];
  }

  /** Of the medium's own waves: M and N, or W₊ and W₋ where it is optically active. */
  own(n: number, balance: BalancePair): SurfaceFields {
    const { medium } = this;
    const sense = this.kind === "regular" ? 1 : -1;
    const first = riccatiBessel(this.series[0], this.sizes[0], n, sense * balance[0][n]);
    if (!medium.active) {
      return {
        u: diagonal2(div(first.value, medium.index), first.value),
        w: diagonal2(first.slope, div(first.slope, medium.index)),
      };
    }
    const second = riccatiBessel(this.series[1], this.sizes[1], n, sense * balance[1][n]);
    const leftIndex = scale(medium.left, 1 / medium.vacuumWavenumber);
    const rightIndex = scale(medium.right, 1 / medium.vacuumWavenumber);
    const [left, leftSlope] = [div(first.value, leftIndex), div(first.slope, leftIndex)];
    const [right, rightSlope] = [div(second.value, rightIndex), div(second.slope, rightIndex)];
    return {
      u: [left, mul(medium.index, left), right, scale(mul(medium.index, right), -1)],
      w: [mul(medium.index, leftSlope), leftSlope, mul(medium.index, rightSlope), scale(rightSlope, -1)],
    };
  }

  /** Of M and N, in any medium, with one balance for both. */
  standard(n: number, exponents: Int32Array): SurfaceFields {
    const { u, w } = this.own(n, [exponents, exponents]);
    return this.medium.active ? { u: mul2(u, TO_HELICITY), w: mul2(w, TO_HELICITY) } : { u, w };
  }
}

/** Z, with w = Z u. */
export const admittanceOf = ({ u, w }: SurfaceFields): Matrix2 => mul2(w, inverse2(u));

/** w − Z u: what the waves lack to meet a surface of admittance Z. */
export const mismatch = ({ u, w }: SurfaceFields, admittance: Matrix2): Matrix2 =>
  sub2(w, mul2(admittance, u));

/**
 * The field u that arriving waves raise on a surface of admittance Z, the departing waves included. Unlike the sum
 * of the two, this form does not cancel on a good conductor.
 */
export function surfaceField(
  arriving: SurfaceFields,
  departing: SurfaceFields,
  admittance: Matrix2,
): Matrix2 {
  const radiation = admittanceOf(departing);
  return solve2(sub2(admittance, radiation), mismatch(arriving, radiation));
}
