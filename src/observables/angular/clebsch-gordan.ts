/** √C(4n, 2n) ≈ 4ⁿ must be a double, and so must its inverse. */
export const HIGHEST_COUPLED_ORDER = 500;

const parity = (exponent: number): number => 1 - 2 * (exponent & 1);

/** ⟨j, m + 1 | J₊ | j m⟩ */
export const ladderFactor = (j: number, m: number): number => Math.sqrt((j - m) * (j + m + 1));

/** Clebsch–Gordan coefficients ⟨n₁ m₁, n₂ m₂ | L, m₁ + m₂⟩ for all L at once, with n₁ and n₂ up to `order`. */
export class ClebschGordan {
  /** The last series, indexed by L. */
  readonly values: Float64Array;
  private readonly width: number;
  /** √C(i, j) at i(i + 1)/2 + j. */
  private readonly rootBinomials: Float64Array;
  /** √|L² − j²| at j·width + L. */
  private readonly roots: Float64Array;
  /** For the chosen pair: A_L / √(L² − M²) and B_L / M. */
  private readonly couplings: Float64Array;
  private readonly shifts: Float64Array;
  private readonly scales: Float64Array;
  private readonly inverseCasimirs: Float64Array;
  private n1 = 0;
  private n2 = 0;

  constructor(order: number) {
    const width = 2 * order + 2;
    this.width = width;
    this.values = new Float64Array(width);
    this.couplings = new Float64Array(width);
    this.shifts = new Float64Array(width);
    this.scales = this.values.map((_, l) => (l === 0 ? 0 : 1 / (l * Math.sqrt(4 * l * l - 1))));
    this.inverseCasimirs = this.values.map((_, l) => (l === 0 ? 0 : 1 / (l * (l + 1))));
    this.roots = new Float64Array(width * width);
    for (let j = 0; j < width; j++) {
      for (let l = 0; l < width; l++) this.roots[j * width + l] = Math.sqrt(Math.abs(l * l - j * j));
    }
    this.rootBinomials = new Float64Array((2 * order + 1) * (4 * order + 1));
    for (let i = 0, at = 0; i <= 4 * order; i++) {
      for (let j = 0, value = 1; j <= i; j++) {
        this.rootBinomials[at++] = value;
        value *= Math.sqrt((i - j) / (j + 1));
      }
    }
  }

  choosePair(n1: number, n2: number): void {
    const { roots, width, couplings, shifts, scales, inverseCasimirs } = this;
    const low = Math.abs(n1 - n2);
    const high = n1 + n2 + 1;
    const difference = n1 * (n1 + 1) - n2 * (n2 + 1);
    for (let l = low; l <= high; l++) {
      couplings[l] = roots[low * width + l] * roots[high * width + l] * scales[l];
      shifts[l] = difference * inverseCasimirs[l];
    }
    this.n1 = n1;
    this.n2 = n2;
  }

  /**
   * Fills `values` from the returned L up to n₁ + n₂. With M = m₁ + m₂, the series obeys
   *
   *     (m₁ − m₂ − B_L) C_L = A_L C_L−1 + A_L+1 C_L+1        B_L = M (n₁(n₁+1) − n₂(n₂+1)) / (L(L+1))
   *     A_L² = (L² − M²)(L² − (n₁ − n₂)²)((n₁ + n₂ + 1)² − L²) / (L²(4L² − 1))
   *
   * It decays towards both ends, so it is run inward from the closed form at each, to the middle of the range
   * that the vector model allows.
   */
  series(m1: number, m2: number): number {
    const { n1, n2, values, roots, couplings, shifts } = this;
    const m = m1 + m2;
    const row = Math.abs(m) * this.width;
    const lowest = Math.max(Math.abs(m), Math.abs(n1 - n2));
    const highest = n1 + n2;
    const middle = Math.floor(Math.sqrt(n1 * (n1 + 1) + n2 * (n2 + 1) + 2 * m1 * m2));
    const split = Math.min(Math.max(middle, lowest), highest);

    let value = this.stretched(n1, m1, n2, m2);
    let behind = 0;
    values[highest] = value;
    for (let l = highest; l > split; l--) {
      const coupling = couplings[l] * roots[row + l];
      const next = ((m1 - m2 - m * shifts[l]) * value - behind) * (1 / coupling);
      behind = coupling * value;
      value = next;
      values[l - 1] = value;
    }
    if (split === lowest) return lowest;

    value = this.lowestCoefficient(m1, m2, lowest);
    behind = 0;
    values[lowest] = value;
    for (let l = lowest + 1; l < split; l++) {
      const coupling = couplings[l] * roots[row + l];
      const next = ((m1 - m2 - m * shifts[l - 1]) * value - behind) * (1 / coupling);
      behind = coupling * value;
      value = next;
      values[l] = value;
    }
    return lowest;
  }

  /**
   * Writes ⟨a k, b −k | c 0⟩ to `table[k·count + i]`, for k = 0 … min(a, b) and `count` values c = first + 2i. One of
   * a and b may reach twice the order. The series in k decays only outward, so it is run inward from its closed form:
   *
   *     (c(c+1) − a(a+1) − b(b+1) + 2k²) C_k = β_k C_k+1 + β_k−1 C_k−1        β_k = ladderFactor(a, k) ladderFactor(b, k)
   */
  oppositeProjections(table: Float64Array, a: number, b: number, first: number, count: number): void {
    const top = Math.min(a, b);
    const common = this.rootBinomial(a + b, 2 * top);
    for (let i = 0, c = first; i < count; i++, c += 2) {
      const ratio = this.rootBinomial(2 * top, a + b - c) / this.rootBinomial(a + b + c, 2 * top);
      table[top * count + i] = common * ratio * Math.sqrt((2 * c + 1) / (a + b + c + 1));
    }
    let outer = 0;
    for (let k = top; k > 0; k--) {
      const inner = Math.sqrt((a - k + 1) * (a + k) * (b - k + 1) * (b + k));
      const inverse = 1 / inner;
      const shift = 2 * k * k - a * (a + 1) - b * (b + 1);
      const behind = k === top ? 0 : count;
      for (let at = k * count, c = first; at < (k + 1) * count; at++, c += 2) {
        table[at - count] = ((c * (c + 1) + shift) * table[at] - outer * table[at + behind]) * inverse;
      }
      outer = inner;
    }
  }

  private rootBinomial(i: number, j: number): number {
    return this.rootBinomials[((i * (i + 1)) >> 1) + j];
  }

  /** The coefficient of L = n₁ + n₂. */
  private stretched(n1: number, m1: number, n2: number, m2: number): number {
    const product = this.rootBinomial(2 * n1, n1 + m1) * this.rootBinomial(2 * n2, n2 + m2);
    return product / this.rootBinomial(2 * (n1 + n2), n1 + n2 + m1 + m2);
  }

  /** The coefficient of L = |n₁ − n₂|, which a symmetry makes a stretched one, or of L = |M|. */
  private lowestCoefficient(m1: number, m2: number, l: number): number {
    const { n1, n2 } = this;
    const m = m1 + m2;
    if (l === n1 - n2)
      return parity(n2 + m2) * Math.sqrt((2 * l + 1) / (2 * n1 + 1)) * this.stretched(l, -m, n2, m2);
    if (l === n2 - n1)
      return parity(n1 - m1) * Math.sqrt((2 * l + 1) / (2 * n2 + 1)) * this.stretched(n1, m1, l, -m);
    const first = m < 0 ? -m1 : m1;
    const sign = parity(n1 - first + (m < 0 ? n1 + n2 - l : 0));
    const ratio = this.rootBinomial(n1 + n2 - l, n1 - first) / this.rootBinomial(n1 + n2 + l, n1 + first);
    return sign * ratio * this.rootBinomial(2 * l, l + n1 - n2) * Math.sqrt((2 * l + 1) / (n1 + n2 + l + 1));
  }
}
