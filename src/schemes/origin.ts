import type { Backend } from "../linalg/backend.js";
import { block, type ComplexMatrix, zeros } from "../linalg/matrix.js";
import { modeCount } from "../waves/modes.js";
import type { Site } from "../waves/site.js";
import { Translation } from "../waves/translation.js";
import { type Cluster, rowsOf } from "./cluster.js";

/** U, the stack of J(j ← origin): it takes regular waves about the origin to the ports in the host. */
export function spreadingMatrix({ domains: [host], size }: Cluster, origin: Site): ComplexMatrix {
  const matrix = zeros(size, modeCount(origin.order));
  for (const port of host.ports)
    new Translation("regular", host.medium, port, origin).matrix(rowsOf(matrix, port));
  return matrix;
}

/** U · regular, added to `into`. */
export function spread(
  cluster: Cluster,
  origin: Site,
  regular: ComplexMatrix,
  into: ComplexMatrix,
  backend: Backend,
): void {
  const [{ medium, ports }] = cluster.domains;
  for (const port of ports)
    new Translation("regular", medium, port, origin).addTo(rowsOf(into, port), regular, backend);
}

/** Σ_j J(origin ← j) c_j, which is U† c in a lossless host: the scattered waves about the origin. */
export function collect(
  cluster: Cluster,
  origin: Site,
  scattered: ComplexMatrix,
  backend: Backend,
): ComplexMatrix {
  const [{ medium, ports }] = cluster.domains;
  const outgoing = zeros(modeCount(origin.order), scattered.columns);
  for (const port of ports) {
    new Translation("regular", medium, origin, port).addTo(outgoing, rowsOf(scattered, port), backend);
  }
  return outgoing;
}

/** The columns of one type (0 or 1) of a matrix whose columns are modes, cut to `count` of them. */
export function columnsOfType(matrix: ComplexMatrix, type: number, count: number): ComplexMatrix {
  return block(matrix, 0, (type * matrix.columns) / 2, matrix.rows, count);
}
