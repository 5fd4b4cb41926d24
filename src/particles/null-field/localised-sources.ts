import type { Engine } from "../../linalg/engine.js";
import { block, copyOf, zeros } from "../../linalg/matrix.js";
import { type Body, elongation } from "./body.js";
import { NullFieldMatrices, productSpace } from "./null-field-matrices.js";
import type { Discretisation } from "./scheme.js";
import { seriesOrder, spheroidIntegrals } from "./spheroid-integrals.js";
import { gaussRules, surfaceNodes } from "./surface-nodes.js";
import { blockSize, placesOf, placeTransposed } from "./wave-classes.js";

/**
 * Nodes even in θ resolve the angular functions, and nodes even in a spheroid's parametric angle resolve r(θ).
 * This stretch between the two was measured to need the fewest, at aspect ratios from 2 to 100.
 */
function stretchOf(body: Body): number {
  if (body.kind !== "spheroid") return 1;
  const stretch = Math.max(1, elongation(body) / 2) ** 0.42;
  return body.profile.halfWidth > body.profile.halfLength ? stretch : 1 / stretch;
}

export function nullFieldMatrices(
  body: Body,
  cancellationFree: boolean,
  highestOrder: number,
  count: number,
  engine: Engine,
): NullFieldMatrices {
  const { profile, s } = body;
  const nodes = surfaceNodes(profile, count, stretchOf(body), engine.keep(gaussRules));
  const lower = cancellationFree
    ? spheroidIntegrals(s, nodes, seriesOrder(s, profile.circumscribedRadius, highestOrder))
    : undefined;
  return new NullFieldMatrices(s, nodes, highestOrder, engine.backend, engine.keep(productSpace), lower);
}

/** T Q = −P is solved as Qᵀ Tᵀ = −Pᵀ, which pivots on the columns of Q. Pivoting on its rows loses digits. */
export function discretise(body: Body, matrices: NullFieldMatrices, { backend }: Engine): Discretisation {
  return (m, highestOrder) => {
    const classes = matrices.of(m, highestOrder, body.profile.mirrored);
    return (order) => {
      const t = zeros(blockSize(m, order), blockSize(m, order));
      for (const { waves, p, q } of classes) {
        const places = placesOf(waves, m, order);
        const solution = copyOf(block(p, 0, 0, places.length, places.length));
        backend.factorise(copyOf(block(q, 0, 0, places.length, places.length))).solve(solution);
        placeTransposed(t, places, solution, -1);
      }
      return t;
    };
  };
}
