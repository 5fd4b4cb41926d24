import { gaussLegendre } from "../../../math/quadrature.js";

/** The meridian of a spheroid is cut into equal panels of its parametric angle t, each with this many Gauss nodes. */
export const PANEL_NODES = 16;

const RULE = gaussLegendre(PANEL_NODES);

/** The barycentric weights of the Gauss nodes. */
const BARYCENTRIC = RULE.nodes.map((x, j) => (-1) ** j * Math.sqrt((1 - x * x) * RULE.weights[j]));

/** The rule errs by less than 1e-10 if the nearest singularity is this many half-widths from the middle of its range. */
const CLEAR = 1.3;

/** The trapezoidal rule around a ring errs by e⁻²², when it has so many points for each unit of 1/β. */
const RING_DECAY = 22;

/** Below this β the trapezoidal rule needs more points than Gauss's on ranges that grow by `GROWTH`. */
const NARROW_PEAK = 0.25;
const GROWTH = 5;

/** The radians of a wave that one Gauss range integrates to 1e-10. */
const RADIANS_PER_RANGE = 20;

export function panelAngles(panels: number): number[] {
  return Array.from(
    { length: panels * PANEL_NODES },
    (_, j) => (Math.PI / panels) * (Math.floor(j / PANEL_NODES) + (1 + RULE.nodes[j % PANEL_NODES]) / 2),
  );
}

/**
 * The weights with which the currents at the nodes of a spheroid's panels make the field at one point (ρ, 0, z): the
 * integrals of g e^(iqφ) and of ∇′g e^(iqφ) around rings, times each node's interpolating polynomial. Both rules
 * are graded towards the point, however near it is to the surface.
 */
export class RingKernels {
  /** Interleaved, with a run of all the nodes for each kernel. */
  readonly weights: Float64Array;
  readonly #nodes: number;
  /** Azimuthal orders 0 … highestM + 1. */
  readonly #orders: number;
  /** For each order, the integrals of g and of G = g′/R around one ring. */
  readonly #moments: Float64Array;
  readonly #ring: Float64Array;
  readonly #shares = new Float64Array(PANEL_NODES);
  #rho = 0;
  #z = 0;

  constructor(
    private readonly a: number,
    private readonly c: number,
    private readonly panels: number,
    highestM: number,
  ) {
    this.#nodes = panels * PANEL_NODES;
    this.#orders = highestM + 2;
    this.#moments = new Float64Array(4 * this.#orders);
    this.#ring = new Float64Array(2 * (4 * this.#orders - 2));
    this.weights = new Float64Array(this.#ring.length * this.#nodes);
  }

  /** Where the weights of a kernel of azimuthal order q start. */
  startOf(kernel: "scalar" | "axial" | "plus" | "minus", q: number): number {
    const orders = this.#orders;
    const circular = 3 * orders - 1 + (kernel === "plus" ? q : -q);
    return (
      2 *
      this.#nodes *
      (kernel === "scalar" ? Math.abs(q) : kernel === "axial" ? orders + Math.abs(q) : circular)
    );
  }

  moveTo(rho: number, z: number): void {
    this.#rho = rho;
    this.#z = z;
    this.weights.fill(0);
    for (let panel = 0; panel < this.panels; panel++) this.#addRange(panel, 0, 1);
  }

  /** The range middle ± half of a panel's own coordinate, which runs from −1 to 1. */
  #addRange(panel: number, middle: number, half: number): void {
    const { a, c } = this;
    const unit = Math.PI / (2 * this.panels);
    const t = unit * (2 * panel + 1 + middle);
    const margin = CLEAR * half * unit;
    const sweep =
      margin * Math.hypot(a * Math.cos(t), c * Math.sin(t)) + (margin * margin * Math.max(a, c)) / 2;
    if (sweep > Math.hypot(a * Math.sin(t) - this.#rho, c * Math.cos(t) - this.#z)) {
      this.#addRange(panel, middle - half / 2, half / 2);
      this.#addRange(panel, middle + half / 2, half / 2);
      return;
    }
    for (let j = 0; j < PANEL_NODES; j++) {
      const u = middle + half * RULE.nodes[j];
      const angle = unit * (2 * panel + 1 + u);
      const sin = Math.sin(angle);
      this.#integrateRing(a * sin, c * Math.cos(angle), half * unit * RULE.weights[j] * sin);
      if (half === 1) this.#spread(panel * PANEL_NODES + j, 1);
      else this.#interpolate(panel, u);
    }
  }

  #interpolate(panel: number, u: number): void {
    const shares = this.#shares;
    let sum = 0;
    for (let j = 0; j < PANEL_NODES; j++) {
      shares[j] = BARYCENTRIC[j] / (u - RULE.nodes[j] || Number.EPSILON ** 2);
      sum += shares[j];
    }
    for (let j = 0; j < PANEL_NODES; j++) this.#spread(panel * PANEL_NODES + j, shares[j] / sum);
  }

  #spread(node: number, share: number): void {
    const ring = this.#ring;
    const { weights } = this;
    for (let from = 0, to = 2 * node; from < ring.length; from += 2, to += 2 * this.#nodes) {
      weights[to] += share * ring[from];
      weights[to + 1] += share * ring[from + 1];
    }
  }

  /** R² = d² + 4ρρ′ sin²(φ/2) vanishes at φ = iβ, which sets how sharply the integrands peak at φ = 0. */
  #integrateRing(radius: number, height: number, weight: number): void {
    const orders = this.#orders;
    const moments = this.#moments.fill(0);
    const gapSquare = (radius - this.#rho) ** 2 + (height - this.#z) ** 2;
    const span = 4 * radius * this.#rho;
    const beta = 2 * Math.asinh(Math.sqrt(gapSquare / span));
    const waves = orders + 1.5 * Math.min(radius, this.#rho);
    if (beta >= NARROW_PEAK) {
      const count = Math.ceil((waves + RING_DECAY / beta) / 2) + 5;
      for (let j = 0; j < count; j++)
        this.#addPoint((Math.PI * (j + 0.5)) / count, Math.PI / count, gapSquare, span);
    } else {
      for (let from = 0, to = 2 * beta; from < Math.PI; from = to, to *= GROWTH) {
        to = Math.min(to, Math.PI, from + RADIANS_PER_RANGE / waves);
        const half = (to - from) / 2;
        for (let j = 0; j < PANEL_NODES; j++) {
          this.#addPoint(from + half * (1 + RULE.nodes[j]), half * RULE.weights[j], gapSquare, span);
        }
      }
    }

    const ring = this.#ring;
    const factor = weight / (2 * Math.PI);
    for (let part = 0; part < 2; part++) {
      for (let q = 0; q < orders; q++) {
        ring[2 * q + part] = factor * moments[4 * q + part];
        ring[2 * (orders + q) + part] = factor * (height - this.#z) * moments[4 * q + 2 + part];
      }
      for (let q = 1 - orders; q < orders - 1; q++) {
        const [next, own] = [moments[4 * Math.abs(q + 1) + 2 + part], moments[4 * Math.abs(q) + 2 + part]];
        ring[2 * (3 * orders - 1 + q) + part] = factor * (radius * next - this.#rho * own);
      }
    }
  }

  #addPoint(phi: number, weight: number, gapSquare: number, span: number): void {
    const moments = this.#moments;
    const sinSquare = Math.sin(phi / 2) ** 2;
    const distance = Math.sqrt(gapSquare + span * sinSquare);
    const inverse = 1 / distance;
    const re = weight * inverse * Math.cos(distance);
    const im = weight * inverse * Math.sin(distance);
    const slopeRe = -inverse * (im + inverse * re);
    const slopeIm = inverse * (re - inverse * im);
    const cos = 1 - 2 * sinSquare;
    for (let at = 0, wave = 1, previous = cos; at < moments.length; at += 4) {
      moments[at] += wave * re;
      moments[at + 1] += wave * im;
      moments[at + 2] += wave * slopeRe;
      moments[at + 3] += wave * slopeIm;
      const next = 2 * cos * wave - previous;
      previous = wave;
      wave = next;
    }
  }
}
