import type { Backend } from "../../linalg/backend.js";
import { block, copyInto } from "../../linalg/matrix.js";
import { subtractFromIdentity } from "../../math/matrix-sums.js";
import { modeCount } from "../../waves/modes.js";
import { type Cluster, portsOf } from "../cluster.js";
import { couplingMatrix } from "../coupling/stored.js";
import type { Response } from "../response.js";
import type { Solver } from "../solver.js";
import type { DenseAlgorithm } from "./algorithms.js";

/** H becomes TH in strips of this many columns, so that only one whole matrix is ever held. */
const STRIP = 256;

/** Solves (I − TH) c = T a as it stands, for any cluster. */
export function generalSolver(
  cluster: Cluster,
  response: Response,
  algorithm: DenseAlgorithm,
  backend: Backend,
): Solver {
  const { size } = cluster;
  const matrix = couplingMatrix(cluster);
  for (let first = 0; first < size; first += STRIP) {
    const strip = block(matrix, 0, first, size, Math.min(STRIP, size - first));
    copyInto(strip, response.apply(strip));
  }
  subtractFromIdentity(matrix);
  const partition = portsOf(cluster).map(({ order }) => modeCount(order));
  const inverse = algorithm({ matrix, partition, symmetric: false }, backend);
  return { scatter: (incident) => inverse.solve(response.apply(incident)) };
}
