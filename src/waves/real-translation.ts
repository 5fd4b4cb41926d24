import type { WaveKind } from "../math/bessel.js";
import { type Complex, scale } from "../math/complex.js";
import { length, minus, sphericalAngles } from "../math/geometry.js";
import { powerOfTwo } from "../math/power-of-two.js";
import { type AxialTranslation, axialIndex, axialTranslation } from "./axial-translation.js";
import { harmonicCount, harmonicIndex } from "./modes.js";
import { WaveRotation } from "./rotation.js";
import type { Site } from "./site.js";

/**
 * A rotation Rz(φ)·Ry(θ) in the real basis. Ry keeps even and odd waves apart; its entry from degree k to degree m is
 * d_mk ± (−1)ᵏ d_m,−k, over √2 for each of m and k that is zero. Rz turns each (even, odd) pair by mφ.
 */
export class RealRotation {
  /** Ry at `harmonicIndex(n, ±m) · width + k`, with +m for the even waves and −m for the odd ones. */
  readonly tilt: Float64Array;
  readonly width: number;
  readonly cos: Float64Array;
  readonly sin: Float64Array;

  constructor(theta: number, phi: number, order: number, degrees: number) {
    const complexRotation = new WaveRotation([0, theta, 0], order, degrees);
    this.width = degrees + 1;
    this.tilt = new Float64Array(harmonicCount(order) * this.width);
    this.cos = new Float64Array(order + 1).map((_, m) => Math.cos(m * phi));
    this.sin = new Float64Array(order + 1).map((_, m) => Math.sin(m * phi));
    for (let n = 1; n <= order; n++) {
      for (let m = 0; m <= n; m++) {
        const row = complexRotation.row(n, m);
        for (let k = 0; k <= Math.min(n, degrees); k++) {
          const direct = complexRotation.wigner[row + k];
          const mirrored = (k % 2 === 0 ? 1 : -1) * complexRotation.wigner[row - k];
          const norm = (m === 0 ? Math.SQRT1_2 : 1) * (k === 0 ? Math.SQRT1_2 : 1);
          this.tilt[harmonicIndex(n, m) * this.width + k] = norm * (direct + mirrored);
          if (m > 0) this.tilt[harmonicIndex(n, -m) * this.width + k] = direct - mirrored;
        }
      }
    }
  }
}

/** Doubles for each pair of harmonics: Re and Im of A (M to M, and N to N), then of B (M to N, and N to M). */
export const REAL_ENTRY = 4;

/** Writes translations in the real basis into one reused buffer, for a medium that is not optically active. */
export class RealTranslator {
  /** For each degree k: A and −iB of one pair of orders, then those times the even and odd tilts of one column. */
  private readonly shifts: Float64Array;
  private readonly weighted: Float64Array;

  /**
   * @param entries Takes a translation, by columns, in REAL_ENTRY doubles for each pair of harmonics.
   * @param rotations The rotations made so far, which do not depend on the wavelength.
   */
  constructor(
    private readonly wavenumber: Complex,
    targetOrder: number,
    readonly entries: Float64Array,
    private readonly rotations: (theta: number, phi: number, order: number, degrees: number) => RealRotation,
  ) {
    this.shifts = new Float64Array(4 * (targetOrder + 1));
    this.weighted = new Float64Array(8 * (targetOrder + 1));
  }

  compute(kind: WaveKind, target: Site, source: Site): void {
    const offset = minus(target.position, source.position);
    const rows = harmonicCount(target.order);
    const narrow = Math.min(target.order, source.order);
    if (length(offset) === 0) {
      this.entries.fill(0);
      for (let n = 1; n <= narrow; n++) {
        const factor = powerOfTwo(-target.exponents[n] - source.exponents[n]);
        for (let m = -n; m <= n; m++) this.entries[REAL_ENTRY * harmonicIndex(n, m) * (rows + 1)] = factor;
      }
      return;
    }
    const { theta, phi } = sphericalAngles(offset);
    const rotation = this.rotations(theta, phi, Math.max(target.order, source.order), narrow);
    const axial = axialTranslation(kind, scale(this.wavenumber, length(offset)), target, source);
    for (let n = 1; n <= source.order; n++) {
      for (let nu = 1; nu <= target.order; nu++) {
        this.gatherShifts(axial, nu, n);
        for (let m = 0; m <= n; m++) this.writeColumns(rotation, rows, nu, n, m);
      }
    }
  }

  private gatherShifts(axial: AxialTranslation, nu: number, n: number): void {
    for (let k = 0; k <= Math.min(nu, n); k++) {
      const at = axialIndex(axial, k, nu, n);
      this.shifts[4 * k] = axial.a[at];
      this.shifts[4 * k + 1] = axial.a[at + 1];
      this.shifts[4 * k + 2] = axial.b[at + 1];
      this.shifts[4 * k + 3] = -axial.b[at];
    }
  }

  /**
   * The rows of order ν in the even and odd columns (n, m). Along z, A keeps the parity, while b = −iB takes odd waves
   * to even ones and −b even waves to odd ones.
   */
  private writeColumns(
    { tilt, width, cos, sin }: RealRotation,
    rows: number,
    nu: number,
    n: number,
    m: number,
  ): void {
    const { shifts, weighted: w, entries: out } = this;
    const count = Math.min(nu, n) + 1;
    for (let k = 0; k < count; k++) {
      const even = tilt[harmonicIndex(n, m) * width + k];
      const odd = m === 0 ? 0 : tilt[harmonicIndex(n, -m) * width + k];
      for (let part = 0; part < 2; part++) {
        w[8 * k + part] = shifts[4 * k + part] * even;
        w[8 * k + 2 + part] = shifts[4 * k + 2 + part] * odd;
        w[8 * k + 4 + part] = shifts[4 * k + part] * odd;
        w[8 * k + 6 + part] = -shifts[4 * k + 2 + part] * even;
      }
    }
    const centre = harmonicIndex(nu, 0);
    const evenColumn = REAL_ENTRY * (centre + rows * harmonicIndex(n, m));
    const oddColumn = REAL_ENTRY * (centre + rows * harmonicIndex(n, -m));
    // Where a degree is zero its odd row or column is its even one, so the even entries are written last.
    for (let mu = 0; mu <= nu; mu++) {
      let eeRe = 0;
      let eeIm = 0;
      let eoRe = 0;
      let eoIm = 0;
      let ooRe = 0;
      let ooIm = 0;
      let oeRe = 0;
      let oeIm = 0;
      const hasOdd = mu === 0 ? 0 : 1;
      for (let k = 0, e = (centre + mu) * width, o = (centre - mu) * width; k < 8 * count; k += 8, e++, o++) {
        const even = tilt[e];
        const odd = hasOdd * tilt[o];
        eeRe += even * w[k];
        eeIm += even * w[k + 1];
        eoRe += even * w[k + 2];
        eoIm += even * w[k + 3];
        ooRe += odd * w[k + 4];
        ooIm += odd * w[k + 5];
        oeRe += odd * w[k + 6];
        oeIm += odd * w[k + 7];
      }
      const cc = cos[mu] * cos[m];
      const cs = cos[mu] * sin[m];
      const sc = sin[mu] * cos[m];
      const ss = sin[mu] * sin[m];
      const row = REAL_ENTRY * mu;
      let at = oddColumn - row;
      out[at] = ss * eeRe + cc * ooRe;
      out[at + 1] = ss * eeIm + cc * ooIm;
      out[at + 2] = sc * eoRe + cs * oeRe;
      out[at + 3] = sc * eoIm + cs * oeIm;
      at = oddColumn + row;
      out[at] = cs * eeRe - sc * ooRe;
      out[at + 1] = cs * eeIm - sc * ooIm;
      out[at + 2] = cc * eoRe - ss * oeRe;
      out[at + 3] = cc * eoIm - ss * oeIm;
      at = evenColumn - row;
      out[at] = sc * eeRe - cs * ooRe;
      out[at + 1] = sc * eeIm - cs * ooIm;
      out[at + 2] = cc * oeRe - ss * eoRe;
      out[at + 3] = cc * oeIm - ss * eoIm;
      at = evenColumn + row;
      out[at] = cc * eeRe + ss * ooRe;
      out[at + 1] = cc * eeIm + ss * ooIm;
      out[at + 2] = -cs * eoRe - sc * oeRe;
      out[at + 3] = -cs * eoIm - sc * oeIm;
    }
  }
}
