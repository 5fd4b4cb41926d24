import { gaussLegendre, type QuadratureRule } from "../../math/quadrature.js";
import type { Profile } from "../profiles/profile.js";

/** A rule for ∫ f dθ along a profile, with the profile at its nodes. On a mirrored body it covers z > 0, doubled. */
export interface SurfaceNodes {
  readonly count: number;
  readonly cos: Float64Array;
  readonly sin: Float64Array;
  readonly r: Float64Array;
  readonly slope: Float64Array;
  readonly weights: Float64Array;
}

/** A smooth stretch of the profile, in the angle t. */
export interface Piece {
  readonly from: number;
  readonly to: number;
  readonly count: number;
}

/** The share of the nodes that is dealt out evenly among the pieces, and not by their angle. */
const EVEN_SHARE = 0.5;

/** Counts are rounded up to a multiple of this, so that few rules are ever computed. */
const NODE_STEP = 4;

/** The angle t is that of the point on a body squeezed along its axis: tan θ = stretch · tan t. */
export function piecesOf({ mirrored, edges }: Profile, count: number, stretch: number): Piece[] {
  const end = mirrored ? Math.PI / 2 : Math.PI;
  const inner = edges.map((theta) => Math.atan2(Math.sin(theta), stretch * Math.cos(theta)));
  const bounds = [0, ...inner.filter((t) => t < end), end];
  return bounds.slice(1).map((to, i) => {
    const share = EVEN_SHARE / (bounds.length - 1) + ((1 - EVEN_SHARE) * (to - bounds[i])) / end;
    return { from: bounds[i], to, count: NODE_STEP * Math.ceil((count * share) / NODE_STEP) };
  });
}

/** Gauss–Legendre rules on [−1, 1] by their count of nodes; for `Engine.keep`. */
export function gaussRules(): (count: number) => QuadratureRule {
  const rules = new Map<number, QuadratureRule>();
  return (count) => {
    const rule = rules.get(count) ?? gaussLegendre(count);
    rules.set(count, rule);
    return rule;
  };
}

/** About `count` nodes, by Gauss's rule in t on each piece. */
export function surfaceNodes(
  profile: Profile,
  count: number,
  stretch: number,
  gauss: (count: number) => QuadratureRule,
): SurfaceNodes {
  const pieces = piecesOf(profile, count, stretch);
  const total = pieces.reduce((sum, piece) => sum + piece.count, 0);
  const [cos, sin, r, slope, weights] = Array.from({ length: 5 }, () => new Float64Array(total));
  let j = 0;
  for (const piece of pieces) {
    const half = (piece.to - piece.from) / 2;
    const rule = gauss(piece.count);
    for (let i = 0; i < piece.count; i++, j++) {
      const t = piece.from + half * (1 + rule.nodes[i]);
      const along = Math.cos(t);
      const across = stretch * Math.sin(t);
      const square = along * along + across * across;
      const point = profile.at(Math.atan2(across, along));
      cos[j] = along / Math.sqrt(square);
      sin[j] = across / Math.sqrt(square);
      r[j] = point.r;
      slope[j] = point.slope;
      weights[j] = ((profile.mirrored ? 2 : 1) * half * rule.weights[i] * stretch) / square;
    }
  }
  return { count: total, cos, sin, r, slope, weights };
}
