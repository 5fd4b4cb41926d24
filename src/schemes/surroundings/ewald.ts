import {
  abs,
  type Complex,
  complex,
  div,
  exp,
  mul,
  ONE,
  phase,
  powerOfI,
  scale,
  sub,
} from "../../math/complex.js";
import type { Vector3 } from "../../math/geometry.js";
import { angularIndex } from "../../waves/angular-functions.js";
import type { BlochWaves, Order } from "./bloch-waves.js";
import { SolidHarmonics } from "./solid-harmonics.js";
import { SplitHankel } from "./split-hankel.js";

/** Both halves of the split are e^((k/2η)²) times their sum. High degrees want that exponent larger, up to `most`. */
const EXCESS = { least: 3, perDegree: 1 / 6, most: 10 };
/** A Gaussian has fallen from its peak to rounding after so many widths. */
const WIDTHS = 5.8;

/** The place of (p, q), for |q| ≤ p, in a table of sums. */
export const sumIndex = (p: number, q: number): number => p * (p + 1) + q;

function splitOf(
  k: Complex,
  area: number,
  degree: number,
  splitting: number,
): { eta: number; reach: number } {
  const square = mul(k, k);
  const allowed = Math.min(EXCESS.most, Math.max(EXCESS.least, EXCESS.perDegree * degree));
  const eta = splitting * Math.sqrt(Math.max(Math.PI / area, square.re / (4 * allowed)));
  const exponent = scale(square, 1 / (4 * eta ** 2));
  return { eta, reach: Math.sqrt(degree / 2 + Math.max(0, exponent.re)) + WIDTHS };
}

/** The |κ + G| up to which sums of this degree take the orders. Without a degree, the least of any. */
export function reciprocalReach(k: Complex, area: number, degree?: number): number {
  // The reach grows with the degree, but for the stretch in which η falls.
  const degrees = degree === undefined ? [2, EXCESS.most / EXCESS.perDegree] : [degree];
  return Math.min(
    ...degrees.map((each) => splitOf(k, area, each, 1)).map(({ eta, reach }) => 2 * eta * reach),
  );
}

/**
 * The scalar lattice sums D_pq(r) = Σ h_p(k|r − R|) Y_pq(r − R) exp(iκ·R) over R ≠ 0, times unitᵖ, by Ewald's split of
 *
 *     h_p Y_pq = (−1/k)ᵖ 𝒴_pq(∇) h₀,     h₀ = (2/ik√π) ∫ exp(−r²t² + k²/4t²) dt,
 *
 * at t = η, where 𝒴 is the solid harmonic. The part above η is summed over the lattice, and the part below over
 * its reciprocal.
 */
export class EwaldSums {
  private readonly k: Complex;
  private readonly eta: number;
  /** The lattice is summed to r = reach/η, and its reciprocal to K = 2η·reach. */
  private readonly reach: number;
  private readonly radial: SplitHankel;
  private readonly orders: readonly Order[];
  private readonly harmonics: SolidHarmonics;
  private level?: { readonly z: number; readonly terms: readonly Float64Array[] };

  /** @param splitting A factor on η, which changes the cost and not the sums. */
  constructor(
    private readonly bloch: BlochWaves,
    private readonly layer: number,
    private readonly degree: number,
    private readonly unit: number,
    splitting = 1,
  ) {
    this.k = bloch.stack.media[layer].left;
    ({ eta: this.eta, reach: this.reach } = splitOf(this.k, bloch.lattice.area, degree, splitting));
    this.radial = new SplitHankel(this.k, this.eta, degree, unit);
    this.orders = bloch.orders(2 * this.eta * this.reach);
    this.harmonics = new SolidHarmonics(degree);
  }

  /** Interleaved, at `sumIndex`. Calls with one z should follow each other, as they share most of the work. */
  at([x, y, z]: Vector3): Float64Array {
    const sums = new Float64Array(2 * sumIndex(this.degree + 1, -this.degree - 1));
    if (this.level?.z !== z)
      this.level = { z, terms: this.orders.map((order) => this.reciprocalTerm(order, z)) };
    for (const [i, order] of this.orders.entries())
      this.addTerm(sums, this.level.terms[i], order.azimuth, phase(order.x * x + order.y * y));

    const term = new Float64Array(2 * angularIndex(this.degree + 1, 0));
    const addPoint = (dx: number, dy: number, isHome: boolean): void => {
      const rho = Math.hypot(dx, dy);
      const r = Math.hypot(rho, z);
      const radial = isHome ? this.radial.home(r) : this.radial.above(r);
      const harmonics = r > 0 ? this.harmonics.real(rho / r, z / r, 1) : this.harmonics.real(0, 1, 1);
      for (let p = 0, at = 0; p <= this.degree; p++) {
        for (let q = 0; q <= p; q++, at++) {
          term[2 * at] = radial[p].re * harmonics[at];
          term[2 * at + 1] = radial[p].im * harmonics[at];
        }
      }
      this.addTerm(sums, term, Math.atan2(dy, dx), this.bloch.phaseAt(x - dx, y - dy));
    };
    const lateral = Math.sqrt(Math.max(0, (this.reach / this.eta) ** 2 - z * z));
    for (const point of this.bloch.lattice.within([x, y], lateral))
      if (point.indices[0] !== 0 || point.indices[1] !== 0) addPoint(point.x, point.y, false);
    addPoint(x, y, true);
    return sums;
  }

  /** sums_pq += factor · term_p|q| · e^(iq·azimuth), with (−1)^q for q < 0. */
  private addTerm(sums: Float64Array, term: Float64Array, azimuth: number, factor: Complex): void {
    const turn = phase(azimuth);
    const back = complex(-turn.re, turn.im);
    for (let q = 0, plus = factor, minus = factor; q <= this.degree; q++) {
      for (let p = q; p <= this.degree; p++) {
        const re = term[2 * angularIndex(p, q)];
        const im = term[2 * angularIndex(p, q) + 1];
        const at = 2 * sumIndex(p, 0);
        sums[at + 2 * q] += plus.re * re - plus.im * im;
        sums[at + 2 * q + 1] += plus.re * im + plus.im * re;
        if (q === 0) continue;
        sums[at - 2 * q] += minus.re * re - minus.im * im;
        sums[at - 2 * q + 1] += minus.re * im + minus.im * re;
      }
      plus = mul(plus, turn);
      minus = mul(minus, back);
    }
  }

  /**
   * For one order, (2/ikA) ∫ dk_z (−i/k)ᵖ 𝒴_pq(K) exp(ik_z z − (K² − k²)/4η²)/(K² − k²). The trapezoidal rule of step
   * 2π/Z gives it plus its images at z + nZ. Those are plain plane waves, whose geometric series is taken away. With
   * the nodes on half steps the images alternate, which keeps a node off the pole and the series off its own.
   */
  private reciprocalTerm({ waves }: Order, z: number): Float64Array {
    const { k, eta, unit, reach, harmonics } = this;
    const term = new Float64Array(2 * angularIndex(this.degree + 1, 0));
    const [kappa, kz] = [waves.kappa.re, waves.kz[this.layer]];
    const size = unit / abs(k);
    const inPlane = (up: Complex, down: Complex): void =>
      harmonics.addComplex(term, size * kappa, scale(kz, size), scale(mul(k, k), size * size), up, down);
    const density = div(complex(0, Math.PI), kz);
    const along = (distance: number): Complex => mul(density, waves.advance(this.layer, distance));
    if (Math.abs(z) * eta > reach) inPlane(along(z > 0 ? z : Infinity), along(z > 0 ? Infinity : -z));
    else {
      const period = Math.abs(z) + reach / eta;
      const ratio = waves.advance(this.layer, period);
      const sign = ratio.re > 0 ? -1 : 1;
      const series = div(complex(-sign), sub(ONE, scale(ratio, sign)));
      inPlane(mul(series, along(period + z)), mul(series, along(period - z)));
      const step = (2 * Math.PI) / period;
      const pole = mul(kz, kz);
      for (let node = sign > 0 ? 0 : step / 2; Math.hypot(kappa, node) < 2 * eta * reach; node += step) {
        const offShell = complex(node * node - pole.re, -pole.im);
        const weight = scale(
          div(exp(scale(offShell, -0.25 / eta ** 2)), offShell),
          node === 0 ? step : 2 * step,
        );
        const [even, odd] = [scale(weight, Math.cos(node * z)), mul(weight, complex(0, Math.sin(node * z)))];
        harmonics.addReal(term, size * kappa, size * node, even, odd);
      }
    }
    const turn = div(complex(abs(k)), k);
    let factor = div(complex(0, -2 / this.bloch.lattice.area), k);
    for (let p = 0; p <= this.degree; p++, factor = mul(factor, turn)) {
      const { re, im } = mul(factor, powerOfI(-p));
      for (let at = 2 * angularIndex(p, 0); at <= 2 * angularIndex(p, p); at += 2) {
        const real = re * term[at] - im * term[at + 1];
        term[at + 1] = re * term[at + 1] + im * term[at];
        term[at] = real;
      }
    }
    return term;
  }
}
