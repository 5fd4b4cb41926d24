import type { Scatterer } from "../../config/particle.js";
import { abs, type Complex, scale } from "../../math/complex.js";
import { distance, type Vector3 } from "../../math/geometry.js";
import { gaussLegendre } from "../../math/quadrature.js";
import { wignerSeries } from "../../math/wigner.js";
import type { Version } from "./syntax.js";

/** MSTM looks no further for the order of the cluster. */
export const HIGHEST_CLUSTER_ORDER = 200;

/** The most terms that MSTM takes for a sphere of vacuum size parameter `radius`. */
export const mieTermCount = (radius: number): number => Math.round(radius + 4 * Math.cbrt(radius)) + 5;

/**
 * The order of a sphere, from the terms eₙ of its extinction alone: the first at which the last term (2.2) or
 * the rest of the series (3.0, 4.0) is below `epsilon` of the sum.
 */
export function sphereOrder(terms: Float64Array, epsilon: number, version: Version): number {
  const total = terms.reduce((sum, term) => sum + term, 0);
  let sum = 0;
  for (const [at, term] of terms.entries()) {
    sum += term;
    if (Math.abs(version === 2 ? term / sum : 1 - sum / total) < epsilon) return at + 1;
  }
  return terms.length;
}

/**
 * The first n at which waves of orders up to n about the origin hold all but `epsilon` of a wave of order L at a
 * distance d: |1 − Σ|J_ν|²| < epsilon, with
 *
 *     J_ν = ½ √((2ν+1)(2L+1)) ∫ d^ν_11(μ) d^L_11(μ) exp(ikdμ) dμ
 */
function translatedOrder(kd: Complex, order: number, epsilon: number, highest: number): number {
  const size = abs(kd);
  if (order >= highest || size > 2 * highest) return highest;
  // J_ν is zero to rounding past `last`, and the rule integrates polynomials of degree 2·last exactly.
  const last = order + Math.ceil(size + 8 * Math.cbrt(size)) + 8;
  const top = Math.min(highest, last);
  const { nodes, weights } = gaussLegendre(last + 1);
  const integrals = new Float64Array(2 * (top + 1));
  for (const [at, mu] of nodes.entries()) {
    const series = wignerSeries(1, 1, Math.acos(mu), top);
    const weight = weights[at] * series[order] * Math.exp(-kd.im * mu);
    const [cos, sin] = [weight * Math.cos(kd.re * mu), weight * Math.sin(kd.re * mu)];
    for (let nu = 1; nu <= top; nu++) {
      integrals[2 * nu] += cos * series[nu];
      integrals[2 * nu + 1] += sin * series[nu];
    }
  }
  let held = 0;
  for (let nu = 1; nu <= top; nu++) {
    held += ((2 * nu + 1) * (2 * order + 1) * (integrals[2 * nu] ** 2 + integrals[2 * nu + 1] ** 2)) / 4;
    if (Math.abs(1 - held) < epsilon) return nu;
  }
  return highest;
}

export interface ClusterOrderRule {
  readonly origin: Vector3;
  readonly wavenumber: Complex;
  readonly epsilon: number;
  readonly highest: number;
}

/** The order of expansions about the cluster's origin. Of the outer spheres of one order, the farthest decides. */
export function clusterOrder(
  scatterers: readonly Scatterer[],
  { origin, wavenumber, epsilon, highest }: ClusterOrderRule,
): number {
  const farthest = new Map<number, number>();
  for (const { position, order, container } of scatterers) {
    if (container === undefined)
      farthest.set(order, Math.max(farthest.get(order) ?? 0, distance(position, origin)));
  }
  let most = 1;
  for (const [order, reach] of farthest) {
    most = Math.max(most, order, translatedOrder(scale(wavenumber, reach), order, epsilon, highest));
  }
  return most;
}
