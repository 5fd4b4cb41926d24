import { magnitudeExponents, radialFunctions, type WaveKind } from "../math/bessel.js";
import type { Complex } from "../math/complex.js";
import { powerOfTwo } from "../math/power-of-two.js";
import { gauntPlanes } from "./gaunt-translation.js";
import type { Site } from "./site.js";

/**
 * A shift along +z, which keeps m: M′ = A·M + B·N and N′ = B·M + A·N. Interleaved, at `axialIndex`, for
 * m = 0 … min(rowOrder, columnOrder). A is even in m, and B odd. The opposite shift is the transpose with −B.
 */
export interface AxialTranslation {
  readonly rowOrder: number;
  readonly columnOrder: number;
  readonly a: Float64Array;
  readonly b: Float64Array;
}

type Scale = Pick<Site, "order" | "exponents">;

/** The place of Re of the entry from order n to order ν, for m ≥ 0. */
export function axialIndex(
  { rowOrder, columnOrder }: AxialTranslation,
  m: number,
  nu: number,
  n: number,
): number {
  return 2 * ((m * rowOrder + nu - 1) * columnOrder + n - 1);
}

/** The recurrence in n loses a digit for about every four orders beyond this one; Gaunt's sums take over. */
const HIGHEST_RECURRED = 24;

/**
 * The symmetric scalar coefficients βᵐ_νn = i^(−ν−n) ∮ conj(Y_νm) Y_nm e^(ikd cos θ) dΩ, over 2^sizes[ν + n], for
 * one m after another. Only n ≤ ν is computed, where the recurrences keep relative accuracy.
 */
class ScalarTranslation {
  readonly sizes: Int32Array;
  /** 2^(sizes[p − 2] − sizes[p]), which rescales the terms whose ν + n is lower by two. */
  private readonly ratios: Float64Array;
  private readonly seeds: Float64Array;
  private readonly couplings: Float64Array;
  private readonly top: number;
  private readonly summed?: Float64Array[];

  constructor(
    kind: WaveKind,
    kd: Complex,
    private readonly narrow: number,
    wide: number,
  ) {
    this.top = narrow + wide;
    const radial = radialFunctions(kind, kd, this.top);
    const sizes =
      kind === "outgoing"
        ? magnitudeExponents(radial)
        : new Int32Array(this.top + 1).fill(radial.exponents[0]);
    this.sizes = sizes;
    if (narrow > HIGHEST_RECURRED) this.summed = gauntPlanes(radial, sizes, narrow, wide);
    this.ratios = new Float64Array(this.top + 1);
    this.couplings = new Float64Array(this.top + 2);
    this.seeds = radial.mantissas;
    for (let p = 0; p <= this.top; p++) {
      if (p >= 2) this.ratios[p] = powerOfTwo(sizes[p - 2] - sizes[p]);
      const factor = Math.sqrt(2 * p + 1) * powerOfTwo(radial.exponents[p] - sizes[p]);
      this.seeds[2 * p] *= factor;
      this.seeds[2 * p + 1] *= factor;
    }
  }

  newPlane(): Float64Array {
    return new Float64Array(2 * (this.narrow + 1) * (this.top + 1));
  }

  index(nu: number, n: number): number {
    return 2 * (n * (this.top + 1) + nu);
  }

  /** Fills the plane of m, given that of m − 1. */
  fill(plane: Float64Array, m: number, below: Float64Array): void {
    const { top, ratios, couplings: c } = this;
    plane.fill(0);
    if (m > this.narrow) return;
    if (this.summed) {
      const length = 2 * (top - this.narrow + 1);
      for (let n = m; n <= this.narrow; n++)
        plane.set(this.summed[m].subarray(n * length, (n + 1) * length), this.index(0, n));
      return;
    }
    if (m === 0) plane.set(this.seeds);
    else this.raiseDegree(plane, m, below);
    // cos θ Y_n = cₙ₊₁ Y_n+1 + cₙ Y_n−1 commutes with the shift: cₙ₊₁β_ν,n+1 − cₙβ_ν,n−1 = cν₊₁β_ν+1,n − cνβ_ν−1,n
    for (let n = m; n <= top; n++) c[n] = n === m ? 0 : Math.sqrt((n * n - m * m) / (4 * n * n - 1));
    const row = 2 * (top + 1);
    for (let n = m; n < this.narrow; n++) {
      const inverse = 1 / c[n + 1];
      const back = n > 0 ? row : 0;
      for (let nu = n + 1; nu < top - n; nu++) {
        const at = n * row + 2 * nu;
        const ratio = ratios[nu + n + 1];
        for (let i = at; i < at + 2; i++) {
          plane[i + row] =
            inverse * (c[nu + 1] * plane[i + 2] + ratio * (c[n] * plane[i - back] - c[nu] * plane[i - 2]));
        }
      }
    }
  }

  /** The column n = m, from Y_mm = −√((2m+1)/2m) sin θ e^(iφ) Y_m−1,m−1. */
  private raiseDegree(plane: Float64Array, m: number, below: Float64Array): void {
    const common = -Math.sqrt((2 * m + 1) / (2 * m));
    for (let nu = m; nu <= this.top - m; nu++) {
      const up = Math.sqrt(((nu - m + 1) * (nu - m + 2)) / ((2 * nu + 1) * (2 * nu + 3)));
      const down = Math.sqrt(((nu + m) * (nu + m - 1)) / ((2 * nu - 1) * (2 * nu + 1))) * this.ratios[nu + m];
      const from = this.index(nu, m - 1);
      const to = this.index(nu, m);
      plane[to] = common * (up * below[from + 2] + down * below[from - 2]);
      plane[to + 1] = common * (up * below[from + 3] + down * below[from - 1]);
    }
  }
}

/**
 * Re-expands waves of the given kind about a centre at distance d > 0 further up the z axis. Outgoing waves become
 * regular ones (H); the regular kind (J) also takes outgoing waves to outgoing ones. With α = (−1)^ν β and
 * λ±(n) = √((n ∓ m)(n ± m + 1)), from X_nm ∝ L Y_nm:
 *
 *     A = [m² αᵐ + ½ λ₊(ν) λ₊(n) αᵐ⁺¹ + ½ λ₋(ν) λ₋(n) αᵐ⁻¹] / √(ν(ν+1) n(n+1))
 *     B = i m kd αᵐ / √(ν(ν+1) n(n+1))
 */
export function axialTranslation(kind: WaveKind, kd: Complex, rows: Scale, columns: Scale): AxialTranslation {
  const narrow = Math.min(rows.order, columns.order);
  const wide = Math.max(rows.order, columns.order);
  const length = 2 * (narrow + 1) * rows.order * columns.order;
  const a = new Float64Array(length);
  const b = new Float64Array(length);
  const translation = { rowOrder: rows.order, columnOrder: columns.order, a, b };
  const scalar = new ScalarTranslation(kind, kd, narrow, wide);
  let [below, plane, above] = [scalar.newPlane(), scalar.newPlane(), scalar.newPlane()];
  scalar.fill(plane, 0, below);
  const [norm, up, down] = [0, 1, 2].map(() => new Float64Array(wide + 1));

  for (let m = 0; m <= narrow; m++) {
    scalar.fill(above, m + 1, plane);
    const lower = m === 0 ? above : below;
    const first = Math.max(1, m);
    for (let n = first; n <= wide; n++) {
      norm[n] = 1 / Math.sqrt(n * (n + 1));
      up[n] = Math.sqrt(((n - m) * (n + m + 1)) / 2);
      down[n] = Math.sqrt(((n + m) * (n - m + 1)) / 2);
    }
    for (let nu = first; nu <= rows.order; nu++) {
      const rowFactor = nu % 2 === 0 ? norm[nu] : -norm[nu];
      for (let n = first; n <= columns.order; n++) {
        const factor =
          rowFactor * norm[n] * powerOfTwo(scalar.sizes[nu + n] - rows.exponents[nu] - columns.exponents[n]);
        const from = nu >= n ? scalar.index(nu, n) : scalar.index(n, nu);
        const to = axialIndex(translation, m, nu, n);
        const raised = up[nu] * up[n];
        const lowered = down[nu] * down[n];
        const re = m * plane[from];
        const im = m * plane[from + 1];
        a[to] = factor * (m * re + raised * above[from] + lowered * lower[from]);
        a[to + 1] = factor * (m * im + raised * above[from + 1] + lowered * lower[from + 1]);
        b[to] = -factor * (kd.re * im + kd.im * re);
        b[to + 1] = factor * (kd.re * re - kd.im * im);
      }
    }
    [below, plane, above] = [plane, above, below];
  }
  return translation;
}
