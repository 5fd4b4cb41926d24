import type { ComplexMatrix } from "../../linalg/matrix.js";
import type { WaveKind } from "../../math/bessel.js";
import { Translation } from "../../waves/translation.js";
import { type Cluster, type Domain, rowsOf } from "../cluster.js";
import type { SolverContext } from "../solver.js";

/** Adds its product with `from` to `to`. Both have the rows of the whole cluster. */
export type Coupling = (to: ComplexMatrix, from: ComplexMatrix) => void;

/** The translations between distinct ports of a domain, without a stored matrix. */
export function mutualCoupling({ medium, ports }: Domain, kind: WaveKind, context: SolverContext): Coupling {
  return (to, from) => {
    for (const target of ports) {
      for (const source of ports) {
        if (source === target) continue;
        const translation = new Translation(kind, medium, target, source);
        translation.addTo(rowsOf(to, target), rowsOf(from, source), context.engine.backend);
      }
    }
  };
}

function wallCoupling({ medium, ports, wall }: Domain, { engine }: SolverContext): Coupling[] {
  if (!wall) return [];
  return ports.map((port) => {
    const inward = new Translation("regular", medium, port, wall);
    const outward = new Translation("regular", medium, wall, port);
    return (to, from) => {
      inward.addTo(rowsOf(to, port), rowsOf(from, wall), engine.backend);
      outward.addTo(rowsOf(to, wall), rowsOf(from, port), engine.backend);
    };
  });
}

/** H, without a stored matrix. */
export function couplingOperator(cluster: Cluster, context: SolverContext): Coupling {
  const parts = cluster.domains.flatMap((domain) => [
    mutualCoupling(domain, "outgoing", context),
    ...wallCoupling(domain, context),
  ]);
  return (to, from) => {
    for (const part of parts) part(to, from);
  };
}
