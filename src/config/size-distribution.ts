import { gaussLegendre } from "../math/quadrature.js";
import type { CountedSizes, SizeNode } from "./angular.js";

/** ln n(r), up to a constant. The laws are those of Mishchenko, Travis & Lacis (2002), §5.10.1. */
const LOG_DENSITIES = {
  "modified-gamma": (r, [alpha, mode, gamma]) => alpha * (Math.log(r) - (r / mode) ** gamma / gamma),
  "log-normal": (r, [median, logVariance]) => -Math.log(r) - Math.log(r / median) ** 2 / (2 * logVariance),
  gamma: (r, [a, b]) => (1 / b - 3) * Math.log(r / a) - r / (a * b),
  "modified-power-law": (r, [knee, alpha]) => (r <= knee ? 0 : alpha * Math.log(r / knee)),
  "power-law": (r) => -3 * Math.log(r),
} as const satisfies Record<string, (r: number, parameters: readonly number[]) => number>;

/** A density of particles n(r), as plain data. */
export interface SizeDistribution {
  readonly law: keyof typeof LOG_DENSITIES;
  readonly parameters: readonly number[];
  /** Rising sizes. Between neighbours ln n is smooth, and concave in ln r. Outside, the density is zero. */
  readonly limits: readonly number[];
}

export const logDensity = ({ law, parameters }: SizeDistribution, r: number): number =>
  LOG_DENSITIES[law](r, parameters);

export type Range = readonly [from: number, to: number];

/** r^α exp(−(α/γ)(r/r_c)^γ) */
export function modifiedGamma(limits: Range, alpha: number, mode: number, gamma: number): SizeDistribution {
  return { law: "modified-gamma", parameters: [alpha, mode, gamma], limits };
}

/** exp(−ln²(r/r_g) / (2 ln²σ_g)) / r */
export function logNormal(limits: Range, median: number, logVariance: number): SizeDistribution {
  return { law: "log-normal", parameters: [median, logVariance], limits };
}

/** r^((1 − 3b)/b) exp(−r/(ab)) */
export function gammaLaw(limits: Range, a: number, b: number): SizeDistribution {
  return { law: "gamma", parameters: [a, b], limits };
}

/** 1 up to r₁, then (r/r₁)^α up to r₂. */
export function modifiedPowerLaw([knee, to]: Range, alpha: number): SizeDistribution {
  return { law: "modified-power-law", parameters: [knee, alpha], limits: [0, knee, to] };
}

/** Halvings that close a bracket to rounding. */
export const BISECTIONS = 100;

/** r⁻³, between the limits that give this effective radius and variance. With r₂/r₁ = e²ᵗ, t = (1 + v) tanh t. */
export function powerLaw(radius: number, variance: number): SizeDistribution {
  let low = 0;
  let high = 1 + variance;
  for (let step = 0; step < BISECTIONS; step++) {
    const t = (low + high) / 2;
    if (t < (1 + variance) * Math.tanh(t)) low = t;
    else high = t;
  }
  const sum = 2 * (1 + variance) * radius;
  const from = sum / (1 + Math.exp(2 * low));
  return { law: "power-law", parameters: [], limits: [from, sum - from] };
}

/** Cross-sections grow as r² to r⁶. A size with less than this share of both moments changes no digit. */
const NEGLIGIBLE_SHARE = 1e-17;

/**
 * Gauss's rule with `count` nodes between each pair of limits, less the nodes far out in a tail, which may be too
 * large to solve. It is empty if the density leaves the range of a double.
 */
export function sizeNodes(distribution: SizeDistribution, count: number): SizeNode[] {
  const { limits } = distribution;
  const rule = gaussLegendre(count, 0, 1);
  const samples = limits.slice(1).flatMap((to, panel) => {
    const from = limits[panel];
    // Equal limits mean one size, which must keep a weight.
    const width = limits.length === 2 ? 1 : to - from;
    return Array.from(rule.nodes, (node, i) => {
      const scale = from + node * (to - from);
      return { scale, logWeight: Math.log(width * rule.weights[i]) + logDensity(distribution, scale) };
    });
  });
  const peak = samples.reduce((most, { logWeight }) => Math.max(most, logWeight), -Infinity);
  const nodes = samples.map(({ scale, logWeight }) => ({ scale, weight: Math.exp(logWeight - peak) }));
  const [total, second, sixth] = [0, 2, 6].map((power) => moment(nodes, power));
  return nodes
    .filter(
      ({ scale, weight }) => weight * Math.max(scale ** 2 / second, scale ** 6 / sixth) > NEGLIGIBLE_SHARE,
    )
    .map(({ scale, weight }) => ({ scale, weight: weight / total }));
}

/** The same nodes, with the rule by which a run judges whether they are enough. */
export function countedSizes(rule: CountedSizes): SizeNode[] {
  return sizeNodes(rule.distribution, rule.count).map((node) => ({ ...node, rule }));
}

export const moment = (nodes: readonly SizeNode[], power: number): number =>
  nodes.reduce((sum, { scale, weight }) => sum + weight * scale ** power, 0);

/** The mean size weighted by area, and its relative variance. */
export function effectiveSize(nodes: readonly SizeNode[]): { radius: number; variance: number } {
  const area = moment(nodes, 2);
  const radius = moment(nodes, 3) / area;
  const spread = nodes.reduce(
    (sum, { scale, weight }) => sum + weight * (scale * (scale / radius - 1)) ** 2,
    0,
  );
  return { radius, variance: spread / area };
}
