import type { ComplexMatrix } from "../../linalg/matrix.js";
import type { WaveKind } from "../../math/bessel.js";
import { Translation } from "../../waves/translation.js";
import { type Cluster, type Domain, rowsOf } from "../cluster.js";
import type { SolverContext } from "../solver.js";
import { HIGHEST_ORDER, pairwisePlan } from "./plan.js";
import { PlannedProduct } from "./product.js";

/** Adds its product with `from` to `to`. Both have the rows of the whole cluster. */
export type Coupling = (to: ComplexMatrix, from: ComplexMatrix) => void;

/** For ports of an order too high for the kernel, which are few. */
function giantCoupling({ medium, ports }: Domain, kind: WaveKind, { engine }: SolverContext): Coupling[] {
  const giants = ports.filter(({ order }) => order > HIGHEST_ORDER);
  const others = ports.filter(({ order }) => order <= HIGHEST_ORDER);
  return giants.map((giant, index) => (to, from) => {
    for (const port of [...giants.slice(0, index), ...others]) {
      new Translation(kind, medium, giant, port).addTo(rowsOf(to, giant), rowsOf(from, port), engine.backend);
      new Translation(kind, medium, port, giant).addTo(rowsOf(to, port), rowsOf(from, giant), engine.backend);
    }
  });
}

function sumOf(parts: readonly Coupling[]): Coupling {
  return (to, from) => {
    for (const part of parts) part(to, from);
  };
}

/** The translations between distinct ports of a domain, without a stored matrix. */
export function mutualCoupling(domain: Domain, kind: WaveKind, context: SolverContext): Coupling {
  const ports = domain.ports.filter(({ order }) => order <= HIGHEST_ORDER);
  const parts = giantCoupling(domain, kind, context);
  if (ports.length > 1) {
    const product = new PlannedProduct(pairwisePlan(ports), domain.medium, kind, context.engine);
    parts.push((to, from) => product.addTo(to, from));
  }
  return sumOf(parts);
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
  return sumOf(
    cluster.domains.flatMap((domain) => [
      mutualCoupling(domain, "outgoing", context),
      ...wallCoupling(domain, context),
    ]),
  );
}
