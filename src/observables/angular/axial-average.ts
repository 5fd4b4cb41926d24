import { PHASE_MATRIX_WIDTH } from "../../config/angular.js";
import type { AxialTMatrix } from "../../config/t-matrix.js";
import type { Backend } from "../../linalg/backend.js";
import { powerOfI } from "../../math/complex.js";
import { ClebschGordan, ladderFactor } from "./clebsch-gordan.js";
import { addChannels, CHANNELS, CHANNELS_WIDTH, multiplyAt } from "./helicity.js";
import { element } from "./phase-expansion.js";
import { type ProjectedWaves, sumProjections } from "./projection-sums.js";

/** The elements that couple (I, Q) to (U, V), and so change sign in a mirror. */
const ODD_ELEMENTS = [13, 14, 23, 24, 31, 32, 41, 42].map(element);

/** Doubles in a pair of entries: (M, M) and (N, N), or, if the types are mixed, (N, M) and (M, N). */
const PAIR_WIDTH = 4;

/** Whether the entries that the plane z = 0 forbids are all zero. */
function hasMirrorPlane({ blocks }: AxialTMatrix): boolean {
  return blocks.every(({ data, rows, stride }) => {
    const size = rows / 2;
    const parity = (i: number): number => (i < size ? i : i - size + 1) & 1;
    for (let j = 0; j < rows; j++) {
      for (let i = 0, at = 2 * j * stride; i < rows; i++, at += 2) {
        if (parity(i) !== parity(j) && (data[at] !== 0 || data[at + 1] !== 0)) return false;
      }
    }
    return true;
  });
}

/** Writes Σ_i factors[first + i·step] · pairs[i] as two complex numbers, `gap` doubles apart. */
function contract(
  target: Float64Array,
  to: number,
  gap: number,
  factors: Float64Array,
  first: number,
  step: number,
  pairs: Float64Array,
  count: number,
): void {
  let upperRe = 0;
  let upperIm = 0;
  let lowerRe = 0;
  let lowerIm = 0;
  for (let from = 0, at = first; from < PAIR_WIDTH * count; from += PAIR_WIDTH, at += step) {
    const factor = factors[at];
    upperRe += factor * pairs[from];
    upperIm += factor * pairs[from + 1];
    lowerRe += factor * pairs[from + 2];
    lowerIm += factor * pairs[from + 3];
  }
  target[to] = upperRe;
  target[to + 1] = upperIm;
  target[to + gap] = lowerRe;
  target[to + gap + 1] = lowerIm;
}

/**
 * A body of revolution has only the components M = 0, and with a mirror plane only even L. The terms of k and −k
 * are equal or opposite, so like types survive where n + n′ + L is even, and mixed types elsewhere. Raising and
 * lowering operators turn both sums into ones over W_ab(k, c) = ⟨a k, b −k | c 0⟩. With α_j(q) = √((j−q)(j+q+1)),
 *
 *     t^L_nn′ = i^(n′−n) w_n′ Σ_k (−1)^k W_nn′(k, L) T^k_nn′ / √(n′(n′+1))
 *     G_nL(p) = Σ_n′ W_nL(p, n′) t^L_nn′
 *     B_n = ±(−1)ⁿ √(2n+1) [α_L(r) G(q + λ′) + α_n(r) G(q)],    r = min(q, q + λ′)
 */
class AxialWaves implements ProjectedWaves {
  readonly order: number;
  private readonly rankStep: number;
  private readonly coupling: ClebschGordan;
  private readonly table: Float64Array;
  private readonly pairs: Float64Array;
  /** G(p) as the entries (M, M), (N, M), (M, N), (N, N), at `place(p, n, L)` of element p. */
  private readonly sums: Float64Array[];

  constructor(
    private readonly tMatrix: AxialTMatrix,
    weights: Float64Array,
  ) {
    const { order } = tMatrix;
    this.order = order;
    this.rankStep = hasMirrorPlane(tMatrix) ? 2 : 1;
    this.coupling = new ClebschGordan(order);
    this.table = new Float64Array((order + 1) ** 2);
    this.pairs = new Float64Array(PAIR_WIDTH * (order + 1));
    this.sums = Array.from(
      { length: order + 1 },
      (_, p) => new Float64Array(CHANNELS_WIDTH * (order + 1 - p) * this.count(p)),
    );
    // t of one n, as [L][n′ mod 2][n′ div 2].
    const series = Array.from(
      { length: 2 * (2 * order + 1) },
      () => new Float64Array(2 * order + PAIR_WIDTH),
    );
    for (let n = 1; n <= order; n++) {
      for (let incidentN = 1; incidentN <= order; incidentN++)
        this.couple(series, n, incidentN, weights[incidentN]);
      for (let l = 0; l <= n + order; l += this.rankStep) this.sumIncidentOrders(series, n, l);
    }
  }

  count(q: number): number {
    return Math.floor((2 * this.order - q) / this.rankStep) + 1;
  }

  /** Ranks are counted down from 2N. */
  private place(p: number, n: number, l: number): number {
    return CHANNELS_WIDTH * ((n - p) * this.count(p) + (2 * this.order - l) / this.rankStep);
  }

  private couple(series: Float64Array[], n: number, incidentN: number, weight: number): void {
    const { order, pairs, table } = this;
    const { blocks } = this.tMatrix;
    const terms = Math.min(n + 1, incidentN + 1, blocks.length);
    const size = weight / Math.sqrt(incidentN * (incidentN + 1));
    const { re, im } = powerOfI(incidentN - n);
    for (let mixed = 0; mixed < 2; mixed++) {
      const lowest = Math.abs(n - incidentN) + mixed;
      if (lowest % this.rankStep !== 0) continue;
      for (let k = 0; k < terms; k++) {
        const { data, stride } = blocks[k];
        const first = Math.max(1, k);
        const half = order - first + 1;
        const upper = 2 * (n - first + mixed * half + (incidentN - first) * stride);
        const lower = 2 * (n - first + (1 - mixed) * half + (incidentN - first + half) * stride);
        const factor = k === 0 ? size : k % 2 === 0 ? 2 * size : -2 * size;
        const at = PAIR_WIDTH * k;
        pairs[at] = data[upper];
        pairs[at + 1] = data[upper + 1];
        pairs[at + 2] = data[lower];
        pairs[at + 3] = data[lower + 1];
        multiplyAt(pairs, at, factor * re, factor * im);
        multiplyAt(pairs, at + 2, factor * re, factor * im);
      }
      const count = Math.min(n, incidentN) + 1 - mixed;
      this.coupling.oppositeProjections(table, n, incidentN, lowest, count);
      for (let i = 0; i < count; i++) {
        const target = series[2 * (lowest + 2 * i) + (incidentN & 1)];
        contract(target, PAIR_WIDTH * (incidentN >> 1), 2, table, i, count, pairs, terms);
      }
    }
  }

  private sumIncidentOrders(series: Float64Array[], n: number, l: number): void {
    const { table, sums } = this;
    for (let mixed = 0; mixed < 2; mixed++) {
      const lowest = Math.abs(n - l) + mixed || 2;
      const count = Math.floor((Math.min(n + l, this.order) - lowest) / 2) + 1;
      if (count <= 0) continue;
      const pairs = series[2 * l + (lowest & 1)].subarray(PAIR_WIDTH * (lowest >> 1));
      this.coupling.oppositeProjections(table, n, l, lowest, count);
      for (let p = 0; p <= Math.min(n, l); p++) {
        contract(sums[p], this.place(p, n, l) + 2 * mixed, 6 - 4 * mixed, table, p * count, 1, pairs, count);
      }
    }
  }

  /** Adds factor · G(p) to `entries`. G(−p) is G(p) in like types, and −G(p) in mixed ones. */
  private addSum(entries: Float64Array, p: number, n: number, l: number, factor: number): void {
    const size = Math.abs(p);
    if (size > n || size > l) return;
    const values = this.sums[size];
    const from = this.place(size, n, l);
    const mixed = p < 0 ? -factor : factor;
    for (let part = 0; part < 2; part++) {
      entries[part] += factor * values[from + part];
      entries[part + 2] += mixed * values[from + part + 2];
      entries[part + 4] += mixed * values[from + part + 4];
      entries[part + 6] += factor * values[from + part + 6];
    }
  }

  fill(waves: Float64Array, q: number): void {
    const { order, rankStep } = this;
    const rows = 2 * this.count(q);
    const entries = new Float64Array(CHANNELS_WIDTH);
    const channels = new Float64Array(CHANNELS_WIDTH);
    for (let side = 0; side < 2; side++) {
      const m = q + 1 - 2 * side;
      const r = Math.min(q, m);
      for (let n = Math.max(1, Math.abs(m)); n <= order; n++) {
        const size = (n % 2 === 0 ? 1 : -1) * Math.sqrt(2 * n + 1);
        const own = size * ladderFactor(n, r);
        for (let l = 2 * order, row = 0; l >= q; l -= rankStep, row += 2) {
          if (l > n + order) continue;
          for (let i = 0; i < CHANNELS_WIDTH; i++) entries[i] = channels[i] = 0;
          this.addSum(entries, m, n, l, size * ladderFactor(l, r));
          this.addSum(entries, q, n, l, own);
          addChannels(channels, 0, entries, 0);
          for (let channel = side; channel < CHANNELS; channel += 2) {
            const to = (channel * order + n - 1) * rows + row;
            waves[to] = channels[2 * channel];
            waves[to + 1] = channels[2 * channel + 1];
          }
        }
      }
    }
  }
}

/** k² times the orientation-averaged phase matrices of a body of revolution. */
export function axialAverage(
  tMatrix: AxialTMatrix,
  thetas: Float64Array,
  weights: Float64Array,
  backend: Backend,
): Float64Array {
  const waves = new AxialWaves(tMatrix, weights);
  // The body is its own mirror image, so the terms of −q are the mirror images of those of q.
  const positive = Array.from({ length: tMatrix.order + 1 }, (_, i) => i + 1);
  const paired = sumProjections(waves, positive, thetas, backend);
  const matrices = sumProjections(waves, [0], thetas, backend).map((value, i) => value + 2 * paired[i]);
  for (let at = 0; at < matrices.length; at += PHASE_MATRIX_WIDTH) {
    for (const place of ODD_ELEMENTS) matrices[at + place] = 0;
  }
  return matrices;
}
