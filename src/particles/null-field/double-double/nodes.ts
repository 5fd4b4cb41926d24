import * as dd from "../../../math/double-double.js";
import { gaussLegendre } from "../../../math/quadrature.js";
import type { Profile, ProfilePoint } from "../../profiles/profile.js";
import { piecesOf } from "../surface-nodes.js";

/** A node of a rule for ∫ f sin θ dθ. The integrals cancel only if the rule is as precise as they are. */
export interface PreciseNode extends ProfilePoint<dd.DoubleDouble> {
  readonly cos: dd.DoubleDouble;
  readonly sin: dd.DoubleDouble;
  readonly weight: dd.DoubleDouble;
}

/** From a root of Pₙ in double precision, one step of Newton's method doubles the digits; the next gives the weight. */
function refine(n: number, root: number): { node: dd.DoubleDouble; weight: dd.DoubleDouble } {
  let node = dd.of(root);
  let weight = dd.of(0);
  for (let step = 0; step < 2; step++) {
    let value = dd.of(1);
    let previous = dd.of(0);
    for (let j = 1; j <= n; j++) {
      const next = dd.div(
        dd.sub(dd.scale(dd.mul(node, value), 2 * j - 1), dd.scale(previous, j - 1)),
        dd.of(j),
      );
      previous = value;
      value = next;
    }
    const gap = dd.mul(dd.sub(dd.of(1), node), dd.add(dd.of(1), node));
    const slope = dd.div(dd.scale(dd.sub(previous, dd.mul(node, value)), n), gap);
    node = dd.sub(node, dd.div(value, slope));
    weight = dd.div(dd.of(2), dd.mul(gap, dd.mul(slope, slope)));
  }
  return { node, weight };
}

/** The rule of `surfaceNodes`, but for a common factor. A rounded edge does no harm: the integrands are least there. */
export function preciseNodes(profile: Profile, count: number, stretch: number): PreciseNode[] {
  const pieces = piecesOf(profile, count, stretch);
  const end = dd.scale(dd.HALF_PI, profile.mirrored ? 1 : 2);
  return pieces.flatMap((piece, i) => {
    const from = dd.of(piece.from);
    const half = dd.scale(dd.sub(i + 1 < pieces.length ? dd.of(piece.to) : end, from), 0.5);
    return [...gaussLegendre(piece.count).nodes.subarray(piece.count / 2)].flatMap((root) => {
      const { node, weight } = refine(piece.count, root);
      return [-1, 1].map((side) => {
        const t = dd.sinCos(dd.add(from, dd.mul(half, dd.add(dd.of(1), dd.scale(node, side)))));
        const across = dd.scale(t.sin, stretch);
        const square = dd.add(dd.mul(t.cos, t.cos), dd.mul(across, across));
        const [cos, sin] = [t.cos, across].map((part) => dd.div(part, dd.sqrt(square)));
        return {
          cos,
          sin,
          weight: dd.div(dd.mul(dd.mul(weight, half), sin), square),
          ...profile.preciselyAt(cos, sin),
        };
      });
    });
  });
}
