import type { CountedSizes, SizeNode } from "../../config/angular.js";
import { moment } from "../../config/size-distribution.js";
import { logMoments } from "../../config/size-panels.js";
import { meanSquare, nullRules } from "./null-rules.js";
import { aliasedRipple, finestDetail, hiddenVariances, type Resonators } from "./resonances.js";
import type { Watched } from "./watched.js";

/** The bound, in standard errors. It is wider than that of automatic sizes, as nothing was refined to confirm it. */
const STANDARD_ERRORS = 4;
/** Cross-sections grow as about these powers of r, whose means are known exactly. */
const POWERS = [2, 3, 4];
/** The last Legendre coefficients of the integrand measure its error: this share of them, within these limits. */
const LAST_DEGREES = { share: 1 / 6, least: 2, most: 16 };

/**
 * Relative errors of a mean. N nodes show only N Legendre coefficients of the integrand, and their error is that of
 * degree 2N, so both allow for a fall between: `likely` for all that is expected, and `bound` for its square root.
 */
export interface CountError {
  /** It is seldom exceeded, and is often ten times the error. */
  readonly bound: number;
  readonly likely: number;
}

/** The nodes between one pair of limits. */
interface Part {
  readonly nodes: readonly number[];
  readonly rules: readonly Float64Array[];
}

/** Estimates the error of a mean over given sizes from the results at those sizes alone. */
export class CountJudge {
  private readonly parts: Part[] = [];
  /** In ln r. The nodes of Gauss's rule on [a, b] are π√((r − a)(b − r))/(N + ½) apart. */
  private readonly spacings: number[] = [];
  /** That of the nodes in the distribution itself. */
  private readonly momentError: number;

  constructor(
    private readonly rule: CountedSizes,
    private readonly sizes: readonly SizeNode[],
  ) {
    const { distribution, count } = rule;
    const { share, least, most } = LAST_DEGREES;
    const degrees = Math.min(count - 1, most, Math.max(least, Math.floor(share * count)));
    for (const [at, to] of distribution.limits.slice(1).entries()) {
      const from = distribution.limits[at];
      const nodes = [...sizes.keys()].filter((i) => sizes[i].scale > from && sizes[i].scale <= to);
      const scales = nodes.map((i) => sizes[i].scale);
      const points = scales.map((r) => (2 * r - from - to) / (to - from));
      this.parts.push({ nodes, rules: nullRules(points, count, degrees) });
      for (const r of scales)
        this.spacings.push((Math.PI * Math.sqrt((r - from) * (to - r))) / ((count + 0.5) * r));
    }
    const [logTotal, ...logExact] = logMoments(distribution, [0, ...POWERS]);
    this.momentError = Math.max(
      ...POWERS.map((power, at) =>
        Math.abs(Math.expm1(Math.log(moment(sizes, power)) + logTotal - logExact[at])),
      ),
    );
  }

  /**
   * One for each watched number.
   * @param watched One list for each size.
   */
  errors(resonators: Resonators, watched: readonly (readonly Watched[])[]): CountError[] {
    const { sizes, spacings, momentError } = this;
    const hidden = sizes.map((node, i) => hiddenVariances(resonators, node, spacings[i], watched[i]));
    const ripples = sizes.map((node, i) => aliasedRipple(resonators, node, spacings[i], watched[i]));
    // Detail of width d falls by about exp(−d/h) from degree N to 2N, where the nodes are h apart.
    const falls = sizes.map(({ scale }, i) => Math.exp(-finestDetail(resonators, scale) / spacings[i]));
    const meanOf = (term: (i: number) => number): number =>
      sizes.reduce((sum, { weight }, i) => sum + weight * term(i), 0);
    return watched[0].map((_, at) => {
      const scale = meanOf((i) => watched[i][at].scale);
      if (scale === 0) return { bound: 0, likely: 0 };
      const mean = meanOf((i) => watched[i][at].value);
      // The weights add up to 1, so only what differs from the mean can be in error.
      const terms = sizes.map(({ weight }, i) => (weight * (watched[i][at].value - mean)) / scale);
      const isLone = this.rule.count === 1;
      const seen = isLone ? this.midpointError(resonators) ** 2 : this.lastCoefficients(terms);
      const fall = isLone ? 1 : meanOf((i) => falls[i] ** 2 * watched[i][at].scale) / scale;
      const unseen = hidden.reduce((sum, variances) => sum + variances[at], 0) / scale ** 2;
      const ripple = ripples.reduce((sum, heights) => sum + heights[at], 0) / scale;
      return {
        bound: momentError + ripple + STANDARD_ERRORS * Math.sqrt(seen * Math.sqrt(fall) + unseen),
        likely: momentError + Math.sqrt(seen * fall + unseen),
      };
    });
  }

  /** Their mean square. */
  private lastCoefficients(terms: readonly number[]): number {
    const termsOf = ({ nodes }: Part): number[] => nodes.map((i) => terms[i]);
    return this.parts.reduce((sum, part) => sum + meanSquare(part.rules, termsOf(part)), 0);
  }

  /** One node shows no coefficient. It is off by φ²/24 of a fringe whose phase changes by φ between the limits. */
  private midpointError({ opticalSize }: Resonators): number {
    const { limits } = this.rule.distribution;
    const [from, to] = [limits[0], limits[limits.length - 1]];
    // Light that crosses the target and returns has four times its optical size, and r⁶ counts as a phase of 6 ln r.
    return Math.min(1, ((4 * opticalSize + 6 / to) * (to - from)) ** 2 / 24);
  }
}
