import type { ComplexMatrix } from "../../linalg/matrix.js";
import { powerOfI } from "../../math/complex.js";
import { powerOfTwo } from "../../math/power-of-two.js";
import { gaussLegendre } from "../../math/quadrature.js";
import { AngularFunctions, angularIndex } from "../../waves/angular-functions.js";
import { harmonicCount, harmonicIndex } from "../../waves/modes.js";
import type { Site } from "../../waves/site.js";
import { sumIndex } from "./ewald.js";

/**
 * Makes the translation of vector waves from scalar sums D_pq:
 *
 *     H_ll′ = 4π Σ iᵖ D_pq ∮ conj(P_l)·P_l′ conj(Y_pq) dΩ,     q = m′ − m,  p ≤ n + n′.
 *
 * The integrands are polynomials in cos θ, and each is even or odd, so half of a Gauss rule is exact. Like types take the
 * p of the parity of n + n′, and unlike types the others.
 */
export class LatticeTranslation {
  private readonly nodes: number;
  /** [harmonic][node], for every m. */
  private readonly pi: Float64Array;
  private readonly tau: Float64Array;
  /** [sumIndex][node]: y_pq times the node's weight and 16π², which counts both halves. */
  private readonly scalars: Float64Array;
  /** [sumIndex][node]: the sum over p, p − 2, … of iᵖ D_pq y_pq, in the unit of its first term. */
  private readonly partial: Float64Array;

  /** @param unitExponent The sums come multiplied by 2^(p · unitExponent). */
  constructor(
    order: number,
    private readonly degree: number,
    private readonly unitExponent: number,
  ) {
    const count = Math.ceil((degree + 1) / 2);
    const rule = gaussLegendre(2 * count);
    const angular = new AngularFunctions(degree);
    this.nodes = count;
    this.pi = new Float64Array(harmonicCount(order) * count);
    this.tau = new Float64Array(harmonicCount(order) * count);
    this.scalars = new Float64Array((degree + 1) ** 2 * count);
    this.partial = new Float64Array(2 * this.scalars.length);
    for (let node = 0; node < count; node++) {
      const cos = rule.nodes[node];
      angular.evaluate(cos, Math.sqrt((1 - cos) * (1 + cos)));
      for (let n = 0; n <= degree; n++) {
        for (let m = -n; m <= n; m++) {
          const [at, sign] = [angularIndex(n, Math.abs(m)), m < 0 && m % 2 !== 0 ? -1 : 1];
          this.scalars[sumIndex(n, m) * count + node] =
            16 * Math.PI ** 2 * rule.weights[node] * sign * angular.y[at];
          if (n === 0 || n > order) continue;
          this.pi[harmonicIndex(n, m) * count + node] = sign * Math.sign(m) * angular.pi[at];
          this.tau[harmonicIndex(n, m) * count + node] = sign * angular.tau[at];
        }
      }
    }
  }

  private accumulate(sums: Float64Array): void {
    const { partial, scalars, nodes } = this;
    const lower = powerOfTwo(2 * this.unitExponent);
    for (let p = 0; p <= this.degree; p++) {
      const power = powerOfI(p);
      for (let q = -p; q <= p; q++) {
        const at = sumIndex(p, q);
        const re = power.re * sums[2 * at] - power.im * sums[2 * at + 1];
        const im = power.re * sums[2 * at + 1] + power.im * sums[2 * at];
        const below = Math.abs(q) <= p - 2 ? 2 * (sumIndex(p - 2, q) - at) * nodes : 0;
        for (let i = at * nodes; i < (at + 1) * nodes; i++) {
          partial[2 * i] = re * scalars[i] + (below === 0 ? 0 : lower * partial[2 * i + below]);
          partial[2 * i + 1] = im * scalars[i] + (below === 0 ? 0 : lower * partial[2 * i + below + 1]);
        }
      }
    }
  }

  /** Adds the translation, in the balance of the two sites. */
  add(into: ComplexMatrix, sums: Float64Array, target: Site, source: Site): void {
    this.accumulate(sums);
    const { pi, tau } = this;
    for (let n = 1; n <= source.order; n++) {
      for (let nu = 1; nu <= target.order; nu++) {
        const balance = -target.exponents[nu] - source.exponents[n];
        for (let unlike = 0; unlike < 2; unlike++) {
          const p = n + nu - unlike;
          const size = powerOfTwo(balance - p * this.unitExponent);
          const { re, im } = powerOfI(nu - n);
          this.addOrders(into, [nu, n, p], unlike === 0 ? [pi, tau] : [tau, pi], size * re, size * im);
        }
      }
    }
  }

  /** conj(P_l)·P_l′ is i^(ν−n) (ππ′ + ττ′) for like types, and i^(ν−n) (πτ′ + τπ′) for unlike ones. */
  private addOrders(
    { data, stride, rows, columns }: ComplexMatrix,
    [nu, n, p]: readonly [number, number, number],
    [withPi, withTau]: readonly [Float64Array, Float64Array],
    factorRe: number,
    factorIm: number,
  ): void {
    const { pi, tau, partial, nodes } = this;
    const across = columns * stride;
    const [first, second] = p === n + nu ? [0, rows + across] : [rows, across];
    for (let k = -n; k <= n; k++) {
      for (let m = Math.max(-nu, k - p); m <= Math.min(nu, k + p); m++) {
        let re = 0;
        let im = 0;
        const row = harmonicIndex(nu, m) * nodes;
        const column = harmonicIndex(n, k) * nodes;
        for (let node = 0, at = 2 * sumIndex(p, k - m) * nodes; node < nodes; node++, at += 2) {
          const product = pi[row + node] * withPi[column + node] + tau[row + node] * withTau[column + node];
          re += product * partial[at];
          im += product * partial[at + 1];
        }
        const to = 2 * (harmonicIndex(nu, m) + harmonicIndex(n, k) * stride);
        data[to + first] += factorRe * re - factorIm * im;
        data[to + first + 1] += factorRe * im + factorIm * re;
        data[to + second] += factorRe * re - factorIm * im;
        data[to + second + 1] += factorRe * im + factorIm * re;
      }
    }
  }
}
