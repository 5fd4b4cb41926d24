import {
  type ScaledSeries,
  scaledSeries,
  sphericalBessel,
  sphericalHankel,
  type WaveKind,
} from "../math/bessel.js";
import { type Complex, complex, div, ONE, scale } from "../math/complex.js";
import type { Vector3 } from "../math/geometry.js";
import { powerOfTwo } from "../math/power-of-two.js";
import { AngularFunctions, angularIndex } from "./angular-functions.js";
import type { Medium } from "./medium.js";
import { harmonicCount, harmonicIndex } from "./modes.js";

/** A family of waves about a centre. Coefficient n is in the balance of `exponents`. */
export interface WaveFamily {
  readonly kind: WaveKind;
  readonly position: Vector3;
  readonly order: number;
  readonly exponents: Int32Array;
  readonly wavenumber: Complex;
  /** H = −i · index · curl E / k. */
  readonly index: Complex;
  /**
   * "transverse": M and N. A helicity ±1: only that part of the coefficients radiates at this wavenumber.
   * "longitudinal": the N coefficients stand for ∇(zₙ Y_nm)/k, which has no H.
   */
  readonly character: "transverse" | "longitudinal" | 1 | -1;
}

/** The one family of waves in a medium, or its two helicities where it is optically active. */
export function familiesIn(
  medium: Medium,
  site: Pick<WaveFamily, "kind" | "position" | "order" | "exponents">,
): WaveFamily[] {
  const { kind, position, order, exponents } = site;
  const common = { kind, position, order, exponents, index: medium.index };
  if (!medium.active) return [{ ...common, wavenumber: medium.left, character: "transverse" }];
  return [
    { ...common, wavenumber: medium.left, character: 1 },
    { ...common, wavenumber: medium.right, character: -1 },
  ];
}

export type AngularTables = Pick<AngularFunctions, "y" | "pi" | "tau" | "index" | "evaluate">;

/** Nearer to a centre than this, in units of 1/k, the field equals that at the centre to rounding. */
const CENTRE = 1e-20;

/** Evaluates sums of spherical waves: `moveTo` a family and a point, then `addField` for each set of coefficients. */
export class WaveField {
  private readonly series: ScaledSeries;
  /** For each n, the complex factors of X, of r̂ × X and of Y r̂. */
  private readonly radial: Float64Array;
  /** e^(imφ) */
  private readonly turns: Float64Array;
  /** θ̂, φ̂ and r̂. */
  private readonly axes = new Float64Array(9);
  /** Σ_m c_nm X_nm along θ̂ and φ̂, and Σ_m c_nm Y_nm: first for the M coefficients, then for the N ones. */
  private readonly sums = new Float64Array(12);
  /** E and curl E / k, along θ̂, φ̂ and r̂. */
  private readonly local = new Float64Array(12);
  private family!: WaveFamily;

  /** @param angular Tables that hold fewer degrees serve only `addMode`. */
  constructor(
    maxOrder: number,
    private readonly angular: AngularTables = new AngularFunctions(maxOrder),
  ) {
    this.series = scaledSeries(maxOrder);
    this.radial = new Float64Array(6 * maxOrder + 6);
    this.turns = new Float64Array(2 * maxOrder + 2);
  }

  moveTo(family: WaveFamily, point: Vector3): void {
    this.family = family;
    const { axes, turns } = this;
    const x = point[0] - family.position[0];
    const y = point[1] - family.position[1];
    const z = point[2] - family.position[2];
    const rho = Math.sqrt(x * x + y * y);
    const r = Math.sqrt(rho * rho + z * z);
    const cos = r === 0 ? 1 : z / r;
    const sin = r === 0 ? 0 : rho / r;
    const cosPhi = rho === 0 ? 1 : x / rho;
    const sinPhi = rho === 0 ? 0 : y / rho;
    axes[0] = cos * cosPhi;
    axes[1] = cos * sinPhi;
    axes[2] = -sin;
    axes[3] = -sinPhi;
    axes[4] = cosPhi;
    axes[6] = sin * cosPhi;
    axes[7] = sin * sinPhi;
    axes[8] = cos;
    turns[0] = 1;
    for (let m = 2; m <= 2 * family.order; m += 2) {
      turns[m] = turns[m - 2] * cosPhi - turns[m - 1] * sinPhi;
      turns[m + 1] = turns[m - 2] * sinPhi + turns[m - 1] * cosPhi;
    }
    this.angular.evaluate(cos, sin, family.order);
    const k = family.wavenumber;
    this.evaluateRadial(scale(k, Math.max(r, CENTRE / (Math.abs(k.re) + Math.abs(k.im)))));
  }

  /** M = z X and N = (z₋ − n z/ρ) r̂ × X + (ν z/ρ) Y r̂, with z₋ the function of order n − 1. */
  private evaluateRadial(kr: Complex): void {
    const { kind, order, exponents: balance, character } = this.family;
    const { radial } = this;
    const { mantissas, exponents } = (kind === "regular" ? sphericalBessel : sphericalHankel)(
      kr,
      order,
      this.series,
    );
    const inverse = div(ONE, kr);
    for (let n = 1; n <= order; n++) {
      const shift = kind === "regular" ? balance[n] : -balance[n];
      const size = powerOfTwo(exponents[n] + shift);
      const lowerSize = powerOfTwo(exponents[n - 1] + shift);
      const re = mantissas[2 * n] * size;
      const im = mantissas[2 * n + 1] * size;
      const nu = Math.sqrt(n * (n + 1));
      for (let part = 0; part < 2; part++) {
        const overKr = part === 0 ? re * inverse.re - im * inverse.im : re * inverse.im + im * inverse.re;
        const slope = mantissas[2 * n - 2 + part] * lowerSize - n * overKr;
        const at = 6 * n + part;
        radial[at] = character === "longitudinal" ? 0 : part === 0 ? re : im;
        radial[at + 2] = character === "longitudinal" ? nu * overKr : slope;
        radial[at + 4] = character === "longitudinal" ? slope - overKr : nu * overKr;
      }
    }
  }

  /** Adds E and then H, as twelve doubles from `offset`. The coefficients start at `start` in `coefficients`. */
  addField(coefficients: Float64Array, start: number, fields: Float64Array, offset: number): void {
    const { order } = this.family;
    this.local.fill(0);
    for (let n = 1; n <= order; n++) {
      const centre = start + 2 * harmonicIndex(n, 0);
      this.sumOverDegrees(coefficients, centre, n, 0);
      this.sumOverDegrees(coefficients, centre + 2 * harmonicCount(order), n, 6);
      this.addOrder(n);
    }
    this.addCartesian(fields, offset);
  }

  /** Adds E and H of the single wave (type, n, m). */
  addMode(type: number, n: number, m: number, fields: Float64Array, offset: number): void {
    const { sums, angular } = this;
    const degree = Math.abs(m);
    const at = angular.index(n, degree);
    const sign = m < 0 && degree % 2 === 1 ? -1 : 1;
    const re = sign * this.turns[2 * degree];
    const im = sign * Math.sign(m) * this.turns[2 * degree + 1];
    const pi = Math.sign(m) * angular.pi[at];
    sums.fill(0);
    sums[6 * type] = -pi * im;
    sums[6 * type + 1] = pi * re;
    sums[6 * type + 2] = -angular.tau[at] * re;
    sums[6 * type + 3] = -angular.tau[at] * im;
    sums[6 * type + 4] = angular.y[at] * re;
    sums[6 * type + 5] = angular.y[at] * im;
    this.local.fill(0);
    this.addOrder(n);
    this.addCartesian(fields, offset);
  }

  /** The terms m and −m share their angular functions. */
  private sumOverDegrees(c: Float64Array, centre: number, n: number, to: number): void {
    const { turns, sums } = this;
    const { y, pi, tau } = this.angular;
    const first = angularIndex(n, 0);
    let thetaRe = 0;
    let thetaIm = 0;
    let phiRe = -tau[first] * c[centre];
    let phiIm = -tau[first] * c[centre + 1];
    let radialRe = y[first] * c[centre];
    let radialIm = y[first] * c[centre + 1];
    for (let m = 1, sign = -1; m <= n; m++, sign = -sign) {
      const cos = turns[2 * m];
      const sin = turns[2 * m + 1];
      const mirroredRe = sign * c[centre - 2 * m];
      const mirroredIm = sign * c[centre - 2 * m + 1];
      const sumRe = c[centre + 2 * m] + mirroredRe;
      const sumIm = c[centre + 2 * m + 1] + mirroredIm;
      const differenceRe = c[centre + 2 * m] - mirroredRe;
      const differenceIm = c[centre + 2 * m + 1] - mirroredIm;
      const evenRe = cos * sumRe - sin * differenceIm;
      const evenIm = cos * sumIm + sin * differenceRe;
      thetaRe -= pi[first + m] * (cos * differenceIm + sin * sumRe);
      thetaIm += pi[first + m] * (cos * differenceRe - sin * sumIm);
      phiRe -= tau[first + m] * evenRe;
      phiIm -= tau[first + m] * evenIm;
      radialRe += y[first + m] * evenRe;
      radialIm += y[first + m] * evenIm;
    }
    sums[to] = thetaRe;
    sums[to + 1] = thetaIm;
    sums[to + 2] = phiRe;
    sums[to + 3] = phiIm;
    sums[to + 4] = radialRe;
    sums[to + 5] = radialIm;
  }

  /** The curl exchanges the parts of M and N. */
  private addOrder(n: number): void {
    const { radial, sums, local } = this;
    const xRe = radial[6 * n];
    const xIm = radial[6 * n + 1];
    const zRe = radial[6 * n + 2];
    const zIm = radial[6 * n + 3];
    const rRe = radial[6 * n + 4];
    const rIm = radial[6 * n + 5];
    for (let a = 0, b = 6; a <= 6; a += 6, b -= 6) {
      local[a] += xRe * sums[a] - xIm * sums[a + 1] - zRe * sums[b + 2] + zIm * sums[b + 3];
      local[a + 1] += xRe * sums[a + 1] + xIm * sums[a] - zRe * sums[b + 3] - zIm * sums[b + 2];
      local[a + 2] += xRe * sums[a + 2] - xIm * sums[a + 3] + zRe * sums[b] - zIm * sums[b + 1];
      local[a + 3] += xRe * sums[a + 3] + xIm * sums[a + 2] + zRe * sums[b + 1] + zIm * sums[b];
      local[a + 4] += rRe * sums[b + 4] - rIm * sums[b + 5];
      local[a + 5] += rRe * sums[b + 5] + rIm * sums[b + 4];
    }
  }

  private addCartesian(fields: Float64Array, offset: number): void {
    const { local, axes } = this;
    const { character } = this.family;
    const index = character === "longitudinal" ? complex(0) : this.family.index;
    if (typeof character === "number") {
      for (let i = 0; i < 6; i++) {
        local[i] = (local[i] + character * local[i + 6]) / 2;
        local[i + 6] = character * local[i];
      }
    }
    for (let axis = 0; axis < 3; axis++) {
      const theta = axes[axis];
      const phi = axes[3 + axis];
      const r = axes[6 + axis];
      const curlRe = theta * local[6] + phi * local[8] + r * local[10];
      const curlIm = theta * local[7] + phi * local[9] + r * local[11];
      fields[offset + 2 * axis] += theta * local[0] + phi * local[2] + r * local[4];
      fields[offset + 2 * axis + 1] += theta * local[1] + phi * local[3] + r * local[5];
      fields[offset + 6 + 2 * axis] += index.re * curlIm + index.im * curlRe;
      fields[offset + 7 + 2 * axis] += index.im * curlIm - index.re * curlRe;
    }
  }
}
