import type { Accumulator } from "../../linalg/engine.js";
import type { WaveKind } from "../../math/bessel.js";
import { Translation } from "../../waves/translation.js";
import { type Cluster, type Domain, type Port, rowsOf } from "../cluster.js";
import { nominalResidual } from "../iterative/tolerance.js";
import type { SolverContext } from "../solver.js";
import { plannedCoupling } from "./across-ranks.js";
import { FastProduct, firstPlan } from "./fast.js";
import { HIGHEST_ORDER, type Plan, pairwisePlan, pairwiseSeconds, starPlan } from "./plan.js";

/** Adds its product with `from` to `to`. Both have the rows of the whole cluster. */
export interface Coupling extends Accumulator {
  /** Where products are approximate: whether the latest was accurate enough. If it was not, later ones are finer. */
  audit?(): boolean;
}

/** A pairwise product shorter than this, or among fewer ports, does not repay the planning of a fast one. */
const LEAST_PLANNED_SECONDS = 0.03;
const FEWEST_PLANNED_PORTS = 50;
/** The fast operator must promise at most this share of the pairwise time, since it also has audits to pay for. */
const FAST_SHARE = 0.75;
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

const fitsKernel = ({ order }: Port): boolean => order <= HIGHEST_ORDER;

/** A plan for the ports that fit the kernel. Only one that is `approximate` needs an audit. */
interface Choice {
  readonly context: SolverContext;
  readonly plan: Plan;
  readonly approximate: boolean;
}

/** The choices for the domains at hand, which serve both kinds of wave and the estimate of a solve. */
const createChoices = (): WeakMap<Domain, Choice> => new WeakMap();

function choose(domain: Domain, context: SolverContext): Choice {
  const choices = context.engine.keep(createChoices);
  const known = choices.get(domain);
  if (known?.context === context) return known;
  const ports = domain.ports.filter(fitsKernel);
  const { operator = "auto" } = context.options;
  const seconds = pairwiseSeconds(ports);
  const promising = ports.length >= FEWEST_PLANNED_PORTS && seconds > LEAST_PLANNED_SECONDS;
  const tried = operator === "auto" ? promising : operator === "fast" && ports.length > 1;
  const fast = tried ? firstPlan(ports, domain.medium, nominalResidual(domain.ports.length, context)) : undefined;
  const approximate = fast !== undefined && (operator === "fast" || fast.seconds < FAST_SHARE * seconds);
  const choice = { context, approximate, plan: approximate ? fast : pairwisePlan(ports) };
  choices.set(domain, choice);
  return choice;
}

function kernelCoupling(domain: Domain, kind: WaveKind, context: SolverContext): Coupling[] {
  const { plan, approximate } = choose(domain, context);
  if (plan.ports.length < 2) return [];
  if (!approximate) return [plannedCoupling(plan, domain.medium, kind, context.engine)];
  const fast = new FastProduct(plan, domain.medium, kind, nominalResidual(domain.ports.length, context), context.engine);
  const coupling: Coupling = (to, from) => fast.addTo(to, from);
  coupling.audit = () => fast.audit();
  return [coupling];
}

/** The translations between distinct ports of a domain, without a stored matrix. */
export function mutualCoupling(domain: Domain, kind: WaveKind, context: SolverContext): Coupling {
  const fitting = domain.ports.filter(fitsKernel);
  const giants = domain.ports.filter((port) => !fitsKernel(port));
  return sumOf([
    ...kernelCoupling(domain, kind, context),
    ...giants.map((giant, i) =>
      slowCoupling(domain, giant, [...giants.slice(0, i), ...fitting], kind, context),
    ),
  ]);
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

/** About how long one core takes to apply H to two columns. */
export function couplingSeconds({ domains }: Cluster, context: SolverContext): number {
  let seconds = 0;
  for (const domain of domains) {
    const { plan, approximate } = choose(domain, context);
    seconds += approximate ? plan.seconds : pairwiseSeconds(domain.ports);
    if (domain.wall) seconds += starPlan(domain.wall, domain.ports).seconds;
  }
  return seconds;
}
