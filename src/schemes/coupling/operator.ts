import type { Accumulator } from "../../linalg/engine.js";
import type { WaveKind } from "../../math/bessel.js";
import { Translation } from "../../waves/translation.js";
import { type Cluster, type Domain, type Port, rowsOf } from "../cluster.js";
import type { SolverContext } from "../solver.js";
import { plannedCoupling } from "./across-ranks.js";
import { choiceFor, fitsKernel } from "./choice.js";
import { FastProduct } from "./fast.js";
import { pairwiseSeconds, starPlan } from "./plan.js";

/** Adds its product with `from` to `to`. Both have the rows of the whole cluster. */
export interface Coupling extends Accumulator {
  /** Where products are approximate: whether the latest was accurate enough. If it was not, later ones are finer. */
  audit?(): boolean;
}

/** The kernel holds the balance of a wall as a double. */
const LARGEST_WALL_EXPONENT = 900;

function sumOf(parts: readonly Coupling[]): Coupling {
  const sum: Coupling = (to, from) => {
    for (const part of parts) part(to, from);
  };
  sum.audit = () => parts.filter((part) => part.audit?.() === false).length === 0;
  return sum;
}

/** Both ways between one port and some others, where the kernel cannot serve. */
function slowCoupling(
  { medium }: Domain,
  centre: Port,
  others: readonly Port[],
  kind: WaveKind,
  { engine: { backend } }: SolverContext,
): Coupling {
  return (to, from) => {
    for (const port of others) {
      new Translation(kind, medium, centre, port).addTo(rowsOf(to, centre), rowsOf(from, port), backend);
      new Translation(kind, medium, port, centre).addTo(rowsOf(to, port), rowsOf(from, centre), backend);
    }
  };
}

function kernelCoupling(domain: Domain, kind: WaveKind, context: SolverContext): Coupling[] {
  const { plan, approximate, tolerance } = choiceFor(domain, context);
  if (plan.ports.length < 2) return [];
  if (!approximate) return [plannedCoupling(plan, domain.medium, kind, context.engine)];
  const fast = new FastProduct(plan, domain.medium, kind, tolerance, context.engine);
  const coupling: Coupling = (to, from) => fast.addTo(to, from);
  coupling.audit = () => fast.audit();
  return [coupling];
}

function giantCoupling(domain: Domain, kind: WaveKind, context: SolverContext): Coupling[] {
  const fitting = domain.ports.filter(fitsKernel);
  const giants = domain.ports.filter((port) => !fitsKernel(port));
  return giants.map((giant, i) =>
    slowCoupling(domain, giant, [...giants.slice(0, i), ...fitting], kind, context),
  );
}

/** The translations between distinct ports of a domain, without a stored matrix. */
export function mutualCoupling(domain: Domain, kind: WaveKind, context: SolverContext): Coupling {
  return sumOf([...kernelCoupling(domain, kind, context), ...giantCoupling(domain, kind, context)]);
}

function wallCoupling(domain: Domain, context: SolverContext): Coupling[] {
  const { medium, ports, wall } = domain;
  if (!wall) return [];
  const fits = [wall, ...ports].every(fitsKernel) && -wall.exponents[wall.order] < LARGEST_WALL_EXPONENT;
  return [
    fits
      ? plannedCoupling(starPlan(wall, ports), medium, "regular", context.engine)
      : slowCoupling(domain, wall, ports, "regular", context),
  ];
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

/** H to about half the digits and without an audit, where that is much cheaper. */
export function roughOperator({ domains }: Cluster, context: SolverContext): Coupling | undefined {
  const choices = domains.map((domain) => choiceFor(domain, context));
  if (!choices.some((choice) => choice.rough())) return undefined;
  return sumOf(
    domains.flatMap((domain, i) => {
      const plan = choices[i].rough() ?? choices[i].plan;
      return [
        ...(plan.ports.length > 1 ? [plannedCoupling(plan, domain.medium, "outgoing", context.engine)] : []),
        ...giantCoupling(domain, "outgoing", context),
        ...wallCoupling(domain, context),
      ];
    }),
  );
}

/** About how long one core takes to apply H to two columns. */
export function couplingSeconds({ domains }: Cluster, context: SolverContext): number {
  let seconds = 0;
  for (const domain of domains) {
    const { plan, approximate } = choiceFor(domain, context);
    seconds += approximate ? plan.seconds : pairwiseSeconds(domain.ports);
    if (domain.wall) seconds += starPlan(domain.wall, domain.ports).seconds;
  }
  return seconds;
}
