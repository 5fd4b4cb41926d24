import { realDot } from "../math/matrix-sums.js";
import { powerOfTwo } from "../math/power-of-two.js";
import type { Body, Cluster } from "../schemes/cluster.js";
import { harmonicCount } from "../waves/modes.js";
import { isDiagonal } from "../waves/t-matrix-edits.js";

/** At 2n + type: what a sphere absorbs, times k², for each unit of |c|² in its balanced outgoing waves. */
export type LossWeights = Float64Array;

/**
 * With c = Te, a wave absorbs −Re e*c − |c|² = (−Re(1/T) − 1)|c|². The sum of these has no cancellation, while the
 * extinction of small particles is a tiny real part of a†c.
 */
function lossWeightsOf({ response, exponents, sphere }: Body): LossWeights | undefined {
  const weights = new Float64Array(2 * response.order + 2);
  if (sphere?.lossless) return weights;
  if (!sphere || !isDiagonal(response)) return undefined;
  for (let i = 2; i < weights.length; i++) {
    const at = 4 * (i & ~1) - 8 + 6 * (i & 1);
    const square = response.entries[at] ** 2 + response.entries[at + 1] ** 2;
    if (square > 0) weights[i] = -response.entries[at] / square - powerOfTwo(-2 * exponents[i >> 1]);
  }
  return weights;
}

/** For each member, if all are spheres that have such weights, side by side in a clear host. */
export function lossWeights({ members, domains }: Cluster): LossWeights[] | undefined {
  const { active, left } = domains[0].medium;
  const bodies = new Set(members.map(({ body }) => body));
  const isLossless = [...bodies].every(({ sphere }) => sphere?.lossless);
  if (!isLossless && (active || left.im !== 0 || domains.length > 1)) return undefined;
  const known = new Map([...bodies].map((body) => [body, lossWeightsOf(body)]));
  const weights = members.flatMap(({ body }) => [known.get(body)].filter((own) => own !== undefined));
  return weights.length === members.length ? weights : undefined;
}

/** What the spheres absorb from one column of balanced scattered waves, times k². */
export function absorbedPower(
  { members }: Cluster,
  weights: readonly LossWeights[],
  scattered: Float64Array,
): number {
  let power = 0;
  for (const [j, { port }] of members.entries()) {
    for (let i = 2; i < weights[j].length; i++) {
      const first = port.offset + (i & 1) * harmonicCount(port.order) + harmonicCount((i >> 1) - 1);
      power += weights[j][i] * realDot(scattered, first, scattered, first, 2 * (i >> 1) + 1);
    }
  }
  return power;
}
