import type { TMatrix } from "../config/t-matrix.js";
import type { Backend } from "../linalg/backend.js";
import { block, type ComplexMatrix, copyInto, zeros } from "../linalg/matrix.js";
import { ORIGIN } from "../math/geometry.js";
import { harmonicCount, modeCount } from "../waves/modes.js";
import { plainSite, type Site } from "../waves/site.js";
import { Translation } from "../waves/translation.js";
import { type Cluster, rowsOf } from "./cluster.js";
import type { Solver } from "./solver.js";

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

/** The first `count` columns of one type, in a matrix whose columns are modes. */
export function columnsOfType(matrix: ComplexMatrix, type: number, count: number): ComplexMatrix {
  return block(matrix, 0, (type * matrix.columns) / 2, matrix.rows, count);
}

/** U† G U₁ from any means of applying G. U₁ is U with its columns cut at `incidentOrder`. */
export function collectiveTMatrix(
  cluster: Cluster,
  solver: Solver,
  [order, incidentOrder]: readonly [number, number],
  backend: Backend,
): TMatrix {
  const shorter = solver.collective?.(order, incidentOrder);
  if (shorter) return shorter;
  const scattered = solver.scatter(spreadingMatrix(cluster, plainSite(ORIGIN, incidentOrder)));
  const columns = collect(cluster, plainSite(ORIGIN, order), scattered, backend);
  if (incidentOrder === order) return { structure: "dense", order, matrix: columns };
  const matrix = zeros(columns.rows, columns.rows);
  const count = harmonicCount(incidentOrder);
  for (const type of [0, 1])
    copyInto(columnsOfType(matrix, type, count), columnsOfType(columns, type, count));
  return { structure: "dense", order, matrix };
}
