import { gaussLegendre, type QuadratureRule } from "../math/quadrature.js";
import type { RefinedSizes, SizeNode } from "./angular.js";
import { BISECTIONS, logDensity, type Range, type SizeDistribution, sizeNodes } from "./size-distribution.js";

/** With fixed orders. The ripple of clear spheres makes each further digit cost about ten times the sizes. */
export const DEFAULT_SIZE_TOLERANCE = 1e-3;

/** Gauss's rule on [0, 1], for each panel. */
export const PANEL_RULE: QuadratureRule = gaussLegendre(16, 0, 1);
/** Into how many panels each smooth part of a distribution is first cut. */
const FIRST_PANELS = 3;
/** The share of the tolerance that a tail which is left out may have, in the mean of r² or of r⁶. */
export const TAIL_SHARE = 1e-3;
/** A density that has fallen by e to this power adds nothing to a double. */
const WHOLE_FALL = 40;
/** A lower limit of zero stands for this share of the upper one. */
const SMALLEST_SHARE = 1e-30;
const MOMENT_NODES = 200;

/** The smooth parts of a distribution, in t = ln r. */
function partsOf({ limits }: SizeDistribution): Range[] {
  return limits
    .slice(1)
    .map((to, at): Range => [Math.log(limits[at] || SMALLEST_SHARE * to), Math.log(to)])
    .filter(([from, to]) => from < to);
}

/** The logarithm of rᵖ n(r) dr/dt. */
const logIntegrand = (distribution: SizeDistribution, power: number, t: number): number =>
  logDensity(distribution, Math.exp(t)) + (power + 1) * t;

/** Where the integrand of a moment is within e^−fall of its peak. Its logarithm is concave, so about that share lies outside. */
function bulkOf(distribution: SizeDistribution, [from, to]: Range, power: number, fall: number): Range {
  const height = (t: number): number => logIntegrand(distribution, power, t);
  let [low, high] = [from, to];
  for (let step = 0; step < BISECTIONS; step++) {
    const third = (high - low) / 3;
    if (height(low + third) < height(high - third)) low += third;
    else high -= third;
  }
  const level = height(low) - fall;
  const edge = (end: number): number => {
    let [inside, outside] = [low, end];
    for (let step = 0; step < BISECTIONS; step++) {
      const middle = (inside + outside) / 2;
      if (height(middle) > level) inside = middle;
      else outside = middle;
    }
    return outside;
  };
  return [edge(from), edge(to)];
}

/** ln ∫ rᵖ n(r) dr, for each power p. */
export function logMoments(distribution: SizeDistribution, powers: readonly number[]): number[] {
  const { nodes, weights } = gaussLegendre(MOMENT_NODES, 0, 1);
  return powers.map((power) => {
    const terms = partsOf(distribution).flatMap((part) => {
      const [from, to] = bulkOf(distribution, part, power, WHOLE_FALL);
      const logTerm = (node: number, i: number): number =>
        Math.log((to - from) * weights[i]) + logIntegrand(distribution, power, from + node * (to - from));
      return Array.from(nodes, logTerm);
    });
    const peak = Math.max(...terms);
    return peak + Math.log(terms.reduce((sum, term) => sum + Math.exp(term - peak), 0));
  });
}

/** Ranges of ln r that hold all that matters, given that cross-sections grow as r² to r⁶. */
export function firstPanels({ distribution, tolerance }: RefinedSizes): Range[] {
  const fall = -Math.log(TAIL_SHARE * tolerance);
  return partsOf(distribution).flatMap((part) => {
    const [from] = bulkOf(distribution, part, 2, fall);
    const [, to] = bulkOf(distribution, part, 6, fall);
    const cut = (at: number): number => from + ((to - from) * at) / FIRST_PANELS;
    return Array.from({ length: FIRST_PANELS }, (_, at): Range => [cut(at), cut(at + 1)]);
  });
}

/** The weights are shares of all particles, whose number has the logarithm `logTotal`. */
export function panelNodes(distribution: SizeDistribution, logTotal: number, [from, to]: Range): SizeNode[] {
  return Array.from(PANEL_RULE.nodes, (node, i) => {
    const t = from + node * (to - from);
    const density = Math.exp(logIntegrand(distribution, 0, t) - logTotal);
    return { scale: Math.exp(t), weight: (to - from) * PANEL_RULE.weights[i] * density };
  });
}

/** Sizes whose logarithms are closer than this are one size: rounding would blur a panel between them. */
const ONE_SIZE = 1e-9;

/**
 * The nodes with which a refinement begins, between two of no weight that mark its smallest and its largest size.
 * There are none if the density leaves the range of a double.
 */
export function startingSizes(rule: RefinedSizes): SizeNode[] {
  const { distribution } = rule;
  const panels = firstPanels(rule);
  if (panels.length === 0) return sizeNodes(distribution, 1);
  const [logTotal] = logMoments(distribution, [0]);
  const [from, to] = [panels[0][0], panels[panels.length - 1][1]];
  if (to - from < ONE_SIZE)
    return Number.isFinite(logIntegrand(distribution, 0, to)) ? [{ scale: Math.exp(to), weight: 1 }] : [];
  const nodes = panels.flatMap((panel) => panelNodes(distribution, logTotal, panel));
  const total = nodes.reduce((sum, { weight }) => sum + weight, 0);
  const [first, last] = [from, to].map((t) => ({ scale: Math.exp(t), weight: 0 }));
  return total > 0 && total < Infinity ? [first, ...nodes, last].map((node) => ({ ...node, rule })) : [];
}
