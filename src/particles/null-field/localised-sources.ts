import type { Engine } from "../../linalg/engine.js";
import { type ComplexMatrix, zeros } from "../../linalg/matrix.js";
import { type Body, elongation } from "./body.js";
import { NullFieldMatrices, workingSpace } from "./null-field-matrices.js";
import { outgoingTables, regularTables } from "./radial-functions.js";
import type { Discretisation } from "./scheme.js";
import { SpheroidIntegrals, seriesOrder } from "./spheroid-integrals.js";
import { gaussRules, surfaceNodes } from "./surface-nodes.js";
import { blockSize, placesOf, placeTransposed } from "./wave-classes.js";

/**
 * Nodes even in θ resolve the angular functions, and nodes even in a spheroid's parametric angle resolve r(θ).
 * This stretch between the two was measured to need the fewest, at aspect ratios from 2 to 100.
 */
export function stretchOf(body: Body): number {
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
  const top = cancellationFree ? seriesOrder(s, profile.circumscribedRadius, highestOrder) : highestOrder + 1;
  const tables = [outgoingTables(nodes.r, top), regularTables(s, nodes.r, top)];
  const lower = cancellationFree ? new SpheroidIntegrals(s, nodes, top, tables) : undefined;
  return new NullFieldMatrices(
    s,
    nodes,
    highestOrder,
    tables,
    engine.backend,
    engine.keep(workingSpace),
    lower,
  );
}

/** The leading part of a square matrix, copied into `data`. */
function leadingPart(matrix: ComplexMatrix, size: number, data: Float64Array): ComplexMatrix {
  const source = matrix.data;
  for (let j = 0, to = 0; j < size; j++) {
    for (let from = 2 * j * matrix.stride, end = from + 2 * size; from < end; ) data[to++] = source[from++];
  }
  return { rows: size, columns: size, stride: size, data };
}

/** T Q = −P is solved as Qᵀ Tᵀ = −Pᵀ, which pivots on the columns of Q. Pivoting on its rows loses digits. */
export function discretise(body: Body, matrices: NullFieldMatrices, engine: Engine): Discretisation {
  const space = engine.keep(workingSpace);
  return (m, highestOrder) => {
    const classes = matrices.of(m, highestOrder, body.profile.mirrored);
    return (order) => {
      const t = zeros(blockSize(m, order), blockSize(m, order));
      for (const { waves, p, q } of classes) {
        const places = placesOf(waves, m, order);
        const size = places.length;
        const solution = leadingPart(p, size, space(0, 2 * size * size));
        engine.backend.factorise(leadingPart(q, size, space(1, 2 * size * size))).solve(solution);
        placeTransposed(t, places, solution, -1);
      }
      return t;
    };
  };
}
