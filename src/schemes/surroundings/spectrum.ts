import { complex, scale } from "../../math/complex.js";
import { Faddeeva } from "../../math/faddeeva.js";
import type { Anchor } from "./anchor.js";
import { type ContourRule, contourRule, DECAYED, dip, type Integrands, safeDepth } from "./contour.js";
import type { Stack } from "./stack.js";

/** A step of width w leaves exp(−(ρw/2)²) at a distance ρ, and is within 1e-13 of its ends at 5.2 w from its middle. */
const STEP = { width: 11, halfLength: 5.2 };
/** With its centre more than this share of its radius from a boundary, a particle converges faster with all plane waves. */
const SHALLOW_CROSSING = 0.75;
/** Off the real axis an integrand grows as exp(depth · distance); the path allows it this many e-folds. */
const GROWTH = 3;

/**
 * A smooth step from 1 to 0 over κ. Beyond the singularities an integrand is smooth, so the part that the step takes
 * away adds nothing to the field at lateral distances above the one for which it is made.
 */
export interface Taper {
  readonly from: number;
  readonly to: number;
}

/** The pairs of sites that share one rule. */
export interface Band extends Integrands {
  /** The least lateral distance. */
  readonly nearest: number;
  /** The least `Stack.detour`. */
  readonly detour: number;
  /** The largest sum of two radii. */
  readonly radii: number;
  /** The plane waves end here, before they have decayed. */
  readonly cut?: number;
}

/** Which plane waves carry light between sites in a stack, and the rules that integrate over them. */
export class Spectrum {
  private readonly faddeeva = new Faddeeva();
  private depth?: number;

  constructor(readonly stack: Stack) {}

  /** The κ at which κᴺ exp(−κ · detour) has fallen from its peak to nothing. */
  end({ layers, orders, detour }: Pick<Band, "layers" | "orders" | "detour">): number {
    let x = DECAYED + 2 * orders;
    for (let step = 0; step < 5; step++) x = DECAYED + orders * (1 + Math.log(x / orders));
    const crossed = this.stack.media.slice(Math.min(...layers), Math.max(...layers) + 1);
    // Beyond any one of these, the waves decay as they should in that layer at least.
    return Math.hypot(x / detour, Math.max(...crossed.map(({ left }) => left.re)));
  }

  /**
   * The plane waves of a multipole series converge only outside its sphere. Where that sphere reaches far past a boundary, the
   * particle's own reflection keeps the waves that its orders can resolve, κR ≤ 0.38 L + 1 + 0.03 (kR)², and all that
   * propagate anywhere.
   */
  cutFor({ position, radius, order, layer }: Anchor): number | undefined {
    const { stack } = this;
    if (stack.clearance(position[2]) >= radius * SHALLOW_CROSSING) return undefined;
    const size = stack.media[layer].left.re * radius;
    const clear = stack.media.filter(({ left }) => left.im < left.re).map(({ left }) => left.re);
    return Math.max((0.38 * order + 1 + 0.03 * size * size) / radius, 1.25 * Math.max(...clear));
  }

  taper(distance: number, orders: number): Taper {
    const from = this.stack.singularReach(DECAYED / distance) + orders / distance;
    return { from, to: from + (2 * STEP.halfLength * STEP.width) / distance };
  }

  kept({ from, to }: Taper, kappa: number): number {
    if (kappa <= from || kappa >= to) return kappa <= from ? 1 : 0;
    return this.faddeeva.erfc((STEP.halfLength * (2 * kappa - from - to)) / (to - from)) / 2;
  }

  /** @param summed The share of the plane waves that a sum over a lattice's orders has already taken. */
  rule(band: Band, summed?: Taper): ContourRule {
    const { stack } = this;
    const { vacuumWavenumber } = stack.media[0];
    const reach = stack.singularReach(vacuumWavenumber);
    const far = band.nearest > 0 ? this.taper(band.nearest, band.orders) : undefined;
    const start = Math.max(reach, far?.from ?? 0);
    const taper = far && { from: start, to: start + far.to - far.from };
    const end = Math.min(this.end(band), band.cut ?? taper?.to ?? Infinity);
    const stops = summed
      ? [Math.min(summed.from, end), summed.from, summed.to, end]
      : [Math.min(reach, end), end];
    const last = Math.max(...stops);
    if (taper)
      stops.push(
        ...[taper.from, (taper.from + taper.to) / 2].filter((stop) => stop > stops[0] && stop < last),
      );
    if (summed) stops.push((summed.from + summed.to) / 2);
    const corners = [...new Set(stops)].sort((a, b) => a - b).map((stop) => complex(stop));
    if (!summed) {
      this.depth ??= safeDepth(stack);
      corners.splice(0, 1, ...dip(stops[0], Math.min(this.depth, GROWTH / (band.span + band.radii))));
    }
    const { nodes, weights } = contourRule(stack, band, corners);
    const share = (kappa: number): number =>
      (kappa > end ? 0 : taper ? this.kept(taper, kappa) : 1) - (summed ? this.kept(summed, kappa) : 0);
    return { nodes, weights: weights.map((weight, j) => scale(weight, share(nodes[j].re))) };
  }
}
