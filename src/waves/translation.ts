import type { Backend } from "../linalg/backend.js";
import { type ComplexMatrix, zeros } from "../linalg/matrix.js";
import type { WaveKind } from "../math/bessel.js";
import { scale } from "../math/complex.js";
import { length, minus, sphericalAngles } from "../math/geometry.js";
import { addInto } from "../math/matrix-sums.js";
import { powerOfTwo } from "../math/power-of-two.js";
import { axialIndex, axialTranslation } from "./axial-translation.js";
import type { Medium } from "./medium.js";
import { harmonicCount, harmonicIndex, modeCount } from "./modes.js";
import { WaveRotation } from "./rotation.js";
import type { Site } from "./site.js";

/** Beyond this many columns it pays to form the matrix and use the tuned product. */
const MANY_COLUMNS = 24;

/** Doubles for each (ν, n, m) in a table of shifts: Re and Im of A, then of B. */
const ENTRY = 4;

/**
 * Re-expands waves about `source` in waves about `target`, by turning the line between them to z, shifting
 * along it, and turning back. Every entry is exact: only rows and columns are cut. The outgoing kind takes outgoing
 * waves to regular ones; the regular kind keeps the kind of the waves.
 */
export class Translation {
  private readonly narrow: number;
  private readonly rotation: WaveRotation;
  private readonly shifts: Float64Array;

  constructor(
    kind: WaveKind,
    medium: Medium,
    private readonly target: Site,
    private readonly source: Site,
  ) {
    const offset = minus(target.position, source.position);
    const { theta, phi } = sphericalAngles(offset);
    this.narrow = Math.min(target.order, source.order);
    this.rotation = new WaveRotation([phi, theta, 0], Math.max(target.order, source.order), this.narrow);
    this.shifts = new Float64Array(ENTRY * target.order * source.order * (2 * this.narrow + 1));
    if (length(offset) === 0) this.fillIdentity();
    else if (medium.active) {
      this.addShifts(kind, scale(medium.left, length(offset)), 0.5, 0.5);
      this.addShifts(kind, scale(medium.right, length(offset)), 0.5, -0.5);
    } else this.addShifts(kind, scale(medium.left, length(offset)), 1, 0);
  }

  /** Where the entry with m = 0 from order n to order ν is. */
  private index(nu: number, n: number): number {
    return ENTRY * (((nu - 1) * this.source.order + n - 1) * (2 * this.narrow + 1) + this.narrow);
  }

  private fillIdentity(): void {
    for (let n = 1; n <= this.narrow; n++) {
      const factor = powerOfTwo(-this.target.exponents[n] - this.source.exponents[n]);
      for (let m = -n; m <= n; m++) this.shifts[this.index(n, n) + ENTRY * m] = factor;
    }
  }

  /** Adds the shift times (same · I + swapped · Σ), where Σ exchanges M and N; (I ± Σ)/2 picks a helicity. */
  private addShifts(kind: WaveKind, kd: Medium["left"], same: number, swapped: number): void {
    const axial = axialTranslation(kind, kd, this.target, this.source);
    for (let nu = 1; nu <= this.target.order; nu++) {
      for (let n = 1; n <= this.source.order; n++) {
        for (let m = -Math.min(nu, n); m <= Math.min(nu, n); m++) {
          const from = axialIndex(axial, Math.abs(m), nu, n);
          const to = this.index(nu, n) + ENTRY * m;
          for (let part = 0; part < 2; part++) {
            const a = axial.a[from + part];
            const b = Math.sign(m) * axial.b[from + part];
            this.shifts[to + part] += same * a + swapped * b;
            this.shifts[to + 2 + part] += same * b + swapped * a;
          }
        }
      }
    }
  }

  /** Adds the translated columns of `from` to those of `to`. */
  addTo(to: ComplexMatrix, from: ComplexMatrix, backend: Backend): void {
    if (from.columns > MANY_COLUMNS) {
      backend.multiply(to, this.matrix(), from, { accumulate: true });
      return;
    }
    addInto(to, this.rotation.apply(this.shift(this.rotation.applyInverse(from))));
  }

  private shift({ data: x, columns, rows }: ComplexMatrix): ComplexMatrix {
    const { shifts } = this;
    const shifted = zeros(modeCount(this.target.order), columns);
    const y = shifted.data;
    for (let column = 0; column < columns; column++) {
      for (let nu = 1; nu <= this.target.order; nu++) {
        for (let n = 1; n <= this.source.order; n++) {
          const reach = Math.min(nu, n);
          let at = this.index(nu, n) - ENTRY * reach;
          let fromM = 2 * (column * rows + harmonicIndex(n, -reach));
          let toM = 2 * (column * shifted.rows + harmonicIndex(nu, -reach));
          for (let m = -reach; m <= reach; m++, at += ENTRY, fromM += 2, toM += 2) {
            const fromN = fromM + rows;
            const toN = toM + shifted.rows;
            const aRe = shifts[at];
            const aIm = shifts[at + 1];
            const bRe = shifts[at + 2];
            const bIm = shifts[at + 3];
            y[toM] += aRe * x[fromM] - aIm * x[fromM + 1] + bRe * x[fromN] - bIm * x[fromN + 1];
            y[toM + 1] += aRe * x[fromM + 1] + aIm * x[fromM] + bRe * x[fromN + 1] + bIm * x[fromN];
            y[toN] += bRe * x[fromM] - bIm * x[fromM + 1] + aRe * x[fromN] - aIm * x[fromN + 1];
            y[toN + 1] += bRe * x[fromM + 1] + bIm * x[fromM] + aRe * x[fromN + 1] + aIm * x[fromN];
          }
        }
      }
    }
    return shifted;
  }

  /** Writes the whole matrix, D · shift · D†. */
  matrix(
    into: ComplexMatrix = zeros(modeCount(this.target.order), modeCount(this.source.order)),
  ): ComplexMatrix {
    const weighted = new Float64Array(ENTRY * (2 * this.narrow + 1));
    for (let n = 1; n <= this.source.order; n++) {
      for (let k = -n; k <= n; k++) {
        for (let nu = 1; nu <= this.target.order; nu++) this.writeRun(into, nu, n, k, weighted);
      }
    }
    return into;
  }

  /** The rows of order ν in the two columns (n, k). */
  private writeRun(
    { data, stride }: ComplexMatrix,
    nu: number,
    n: number,
    k: number,
    weighted: Float64Array,
  ): void {
    const { shifts, rotation } = this;
    const { wigner, rowPhases } = rotation;
    const reach = Math.min(nu, n);
    const count = 2 * reach + 1;
    const firstShift = this.index(nu, n) - ENTRY * reach;
    const firstWeight = rotation.row(n, k) - reach;
    for (let i = 0; i < ENTRY * count; i++)
      weighted[i] = shifts[firstShift + i] * wigner[firstWeight + (i >> 2)];
    const down = 2 * harmonicCount(this.target.order);
    const across = 2 * harmonicCount(this.source.order) * stride;
    const columnCos = rowPhases[2 * (k + rotation.order)];
    const columnSin = -rowPhases[2 * (k + rotation.order) + 1];
    for (let m = -nu; m <= nu; m++) {
      let aRe = 0;
      let aIm = 0;
      let bRe = 0;
      let bIm = 0;
      for (let j = 0, at = rotation.row(nu, m) - reach; j < ENTRY * count; j += ENTRY, at++) {
        const d = wigner[at];
        aRe += d * weighted[j];
        aIm += d * weighted[j + 1];
        bRe += d * weighted[j + 2];
        bIm += d * weighted[j + 3];
      }
      const rowCos = rowPhases[2 * (m + rotation.order)];
      const rowSin = rowPhases[2 * (m + rotation.order) + 1];
      const cos = rowCos * columnCos - rowSin * columnSin;
      const sin = rowCos * columnSin + rowSin * columnCos;
      const at = 2 * (harmonicIndex(nu, m) + harmonicIndex(n, k) * stride);
      data[at] = data[at + down + across] = aRe * cos - aIm * sin;
      data[at + 1] = data[at + down + across + 1] = aRe * sin + aIm * cos;
      data[at + down] = data[at + across] = bRe * cos - bIm * sin;
      data[at + down + 1] = data[at + across + 1] = bRe * sin + bIm * cos;
    }
  }
}

/** For each mode, the index of the one with −m, and (−1)ᵐ. */
function mirroredModes(count: number): { partners: Int32Array; signs: Float64Array } {
  const partners = new Int32Array(count);
  const signs = new Float64Array(count);
  for (let start = 0; start < count; start += count / 2) {
    for (let n = 1; harmonicCount(n) <= count / 2; n++) {
      for (let m = -n; m <= n; m++) {
        partners[start + harmonicIndex(n, m)] = start + harmonicIndex(n, -m);
        signs[start + harmonicIndex(n, m)] = m % 2 === 0 ? 1 : -1;
      }
    }
  }
  return { partners, signs };
}

/** The translation the other way, by reciprocity: R(n m, n′ m′) = (−1)^(m+m′) F(n′ −m′, n −m). */
export function writeReciprocal(reverse: ComplexMatrix, forward: ComplexMatrix): void {
  const rows = mirroredModes(reverse.rows);
  const columns = mirroredModes(reverse.columns);
  for (let j = 0; j < reverse.columns; j++) {
    for (let i = 0; i < reverse.rows; i++) {
      const sign = rows.signs[i] * columns.signs[j];
      const from = 2 * (columns.partners[j] + rows.partners[i] * forward.stride);
      const to = 2 * (i + j * reverse.stride);
      reverse.data[to] = sign * forward.data[from];
      reverse.data[to + 1] = sign * forward.data[from + 1];
    }
  }
}
