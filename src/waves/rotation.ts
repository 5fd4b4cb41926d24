import { type ComplexMatrix, zeros } from "../linalg/matrix.js";
import type { EulerAngles } from "../math/geometry.js";
import { wignerSeries } from "../math/wigner.js";
import { harmonicCount, harmonicIndex } from "./modes.js";

/**
 * The matrix D_mk = e^(−imα) dⁿ_mk(β) e^(−ikγ) that turns a field by Rz(α)·Ry(β)·Rz(γ), within each type and order.
 * Only the columns |k| ≤ width are kept.
 */
export class WaveRotation {
  /** dⁿ_mk at `row(n, m) + k`. */
  readonly wigner: Float64Array;
  /** e^(−imα) at 2(m + order), and e^(−ikγ) likewise. */
  readonly rowPhases: Float64Array;
  private readonly columnPhases: Float64Array;

  constructor(
    [alpha, beta, gamma]: EulerAngles,
    readonly order: number,
    readonly width: number = order,
  ) {
    this.rowPhases = phases(alpha, order);
    this.columnPhases = phases(gamma, order);
    this.wigner = new Float64Array(harmonicCount(order) * (2 * width + 1));
    const series = new Float64Array(order + 1);
    for (let m = 0; m <= order; m++) {
      for (let k = -Math.min(m, width); k <= Math.min(m, width); k++) {
        wignerSeries(m, k, beta, order, series);
        // d_mk = d_−k−m = (−1)^(m−k) d_km
        const sign = (m - k) % 2 === 0 ? 1 : -1;
        for (let n = Math.max(1, m); n <= order; n++) {
          this.wigner[this.row(n, m) + k] = series[n];
          this.wigner[this.row(n, -m) - k] = sign * series[n];
          if (m > width) continue;
          this.wigner[this.row(n, k) + m] = sign * series[n];
          this.wigner[this.row(n, -k) - m] = series[n];
        }
      }
    }
  }

  row(n: number, m: number): number {
    return harmonicIndex(n, m) * (2 * this.width + 1) + this.width;
  }

  /** D · coefficients. They may be cut at any order up to that of the rotation. */
  apply(coefficients: ComplexMatrix): ComplexMatrix {
    return this.transform(coefficients, false);
  }

  /** D† · coefficients: the same field, seen from the turned axes. */
  applyInverse(coefficients: ComplexMatrix): ComplexMatrix {
    return this.transform(coefficients, true);
  }

  private transform(source: ComplexMatrix, inverse: boolean): ComplexMatrix {
    const target = zeros(source.rows, source.columns);
    const half = source.rows / 2;
    const scratch = new Float64Array(4 * this.order + 2);
    for (let n = 1; harmonicCount(n) <= half; n++) {
      for (let column = 0; column < source.columns; column++) {
        for (let row = harmonicIndex(n, 0); row < source.rows; row += half) {
          const from = 2 * (row + column * source.stride);
          const to = 2 * (row + column * target.stride);
          this.transformOrder(n, inverse, source.data, from, target.data, to, scratch);
        }
      }
    }
    return target;
  }

  /** One type and order; `from` and `to` point at m = 0. */
  private transformOrder(
    n: number,
    inverse: boolean,
    source: Float64Array,
    from: number,
    target: Float64Array,
    to: number,
    scratch: Float64Array,
  ): void {
    const { wigner } = this;
    const centre = 2 * this.order;
    const kept = Math.min(n, this.width);
    const rowStep = 2 * this.width + 1;
    const inPhases = inverse ? this.rowPhases : this.columnPhases;
    const outPhases = inverse ? this.columnPhases : this.rowPhases;
    const inRange = inverse ? n : kept;
    const outRange = inverse ? kept : n;
    const inStep = inverse ? rowStep : 1;
    const outStep = inverse ? 1 : rowStep;
    const sense = inverse ? -1 : 1;
    for (let j = -2 * inRange; j <= 2 * inRange; j += 2) {
      const cos = inPhases[centre + j];
      const sin = sense * inPhases[centre + j + 1];
      scratch[centre + j] = source[from + j] * cos - source[from + j + 1] * sin;
      scratch[centre + j + 1] = source[from + j] * sin + source[from + j + 1] * cos;
    }
    for (let i = -outRange; i <= outRange; i++) {
      let re = 0;
      let im = 0;
      let at = this.row(n, 0) + i * outStep - inRange * inStep;
      for (let j = centre - 2 * inRange; j <= centre + 2 * inRange; j += 2, at += inStep) {
        re += wigner[at] * scratch[j];
        im += wigner[at] * scratch[j + 1];
      }
      const cos = outPhases[centre + 2 * i];
      const sin = sense * outPhases[centre + 2 * i + 1];
      target[to + 2 * i] = re * cos - im * sin;
      target[to + 2 * i + 1] = re * sin + im * cos;
    }
  }
}

function phases(angle: number, order: number): Float64Array {
  const table = new Float64Array(4 * order + 2);
  for (let m = -order; m <= order; m++) {
    table[2 * (m + order)] = Math.cos(m * angle);
    table[2 * (m + order) + 1] = -Math.sin(m * angle);
  }
  return table;
}
