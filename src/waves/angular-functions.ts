/** The place of (n, m), for 0 ≤ m ≤ n, in the tables of `AngularFunctions`. */
export const angularIndex = (n: number, m: number): number => (n * (n + 1)) / 2 + m;

/**
 * With Y_nm = y e^(imφ): X_nm = (iπ θ̂ − τ φ̂) e^(imφ) and r̂ × X_nm = (τ θ̂ + iπ φ̂) e^(imφ), where
 * π = m y/(ν sin θ), τ = (dy/dθ)/ν and ν = √(n(n+1)). For −m, y and τ gain the factor (−1)ᵐ, and π the factor −(−1)ᵐ.
 * The recurrence runs on y/sin θ, so the poles are ordinary points.
 */
export class AngularFunctions {
  readonly y: Float64Array;
  readonly pi: Float64Array;
  readonly tau: Float64Array;
  readonly index = angularIndex;
  /** √((4n² − 1)/(n² − m²)), and its inverse. */
  private readonly rise: Float64Array;
  private readonly fall: Float64Array;
  private readonly inverseNu: Float64Array;

  constructor(readonly maxOrder: number) {
    const size = angularIndex(maxOrder + 2, 0);
    [this.y, this.pi, this.tau, this.rise, this.fall] = Array.from(
      { length: 5 },
      () => new Float64Array(size),
    );
    this.inverseNu = Float64Array.from({ length: maxOrder + 1 }, (_, n) => 1 / Math.sqrt(n * (n + 1)));
    for (let n = 1; n <= maxOrder + 1; n++) {
      for (let m = 0; m < n; m++) {
        this.rise[angularIndex(n, m)] = Math.sqrt((4 * n * n - 1) / (n * n - m * m));
        this.fall[angularIndex(n, m)] = 1 / this.rise[angularIndex(n, m)];
      }
    }
  }

  /** Fills the tables for n = 1 … order at one polar angle. */
  evaluate(cos: number, sin: number, order: number = this.maxOrder): void {
    const { y, pi, tau, rise, fall, inverseNu } = this;
    let sectoral = 1 / Math.sqrt(4 * Math.PI);
    y[0] = sectoral;
    for (let m = 1; m <= order; m++) {
      sectoral *= -Math.sqrt((2 * m + 1) / (2 * m)) * (m === 1 ? 1 : sin);
      let current = sectoral;
      let previous = 0;
      for (let n = m, at = angularIndex(m, m); n <= order; at += ++n) {
        const behind = fall[at] * previous;
        y[at] = current * sin;
        pi[at] = m * current * inverseNu[n];
        tau[at] = (n * cos * current - (2 * n + 1) * behind) * inverseNu[n];
        previous = current;
        current = rise[at + n + 1] * (cos * current - behind);
      }
    }
    for (let n = 1, at = 1, previous = 0; n <= order; at += ++n) {
      y[at] = rise[at] * (cos * y[at - n] - fall[at - n] * previous);
      previous = y[at - n];
      tau[at] = y[at + 1];
    }
  }
}
