import type { Site } from "../../waves/site.js";
import type { Domain } from "../cluster.js";
import { nominalResidual } from "../iterative/tolerance.js";
import type { SolverContext } from "../solver.js";
import { firstLinkError } from "./fast.js";
import { multipolePlan } from "./multipole-plan.js";
import { HIGHEST_ORDER, type Plan, pairwisePlan } from "./plan.js";

/** A pairwise product shorter than this, or among fewer ports, does not repay the planning of a fast one. */
const LEAST_PLANNED_SECONDS = 0.03;
const FEWEST_PLANNED_PORTS = 50;
/** The fast operator must promise at most this share of the pairwise time, since it also has audits to pay for. */
const FAST_SHARE = 0.75;
/** And a rough one this share of the accurate one's, since restarts cost iterations. */
const ROUGH_SHARE = 0.65;
/** The error of the links of a rough plan, over the square root of the tolerance: two rounds then mostly suffice. */
const ROUGH_LINK_ERROR = 5;

export const fitsKernel = ({ order }: Site): boolean => order <= HIGHEST_ORDER;

/** The plans for those ports of a domain that fit the kernel. */
export class Choice {
  /** The relative error allowed in a product. */
  readonly tolerance: number;
  readonly plan: Plan;
  /** Whether the plan has an error, which must be audited. */
  readonly approximate: boolean;
  readonly #planned: boolean;
  #rough?: Plan;

  constructor(
    private readonly domain: Domain,
    readonly context: SolverContext,
  ) {
    const ports = domain.ports.filter(fitsKernel);
    const { operator = "auto" } = context.options;
    const exact = pairwisePlan(ports);
    const promising = ports.length >= FEWEST_PLANNED_PORTS && exact.seconds > LEAST_PLANNED_SECONDS;
    this.tolerance = nominalResidual(domain.ports.length, context);
    this.#planned = operator === "auto" ? promising : operator === "fast" && ports.length > 1;
    const fast = this.#planned ? multipolePlan(ports, domain.medium, firstLinkError(this.tolerance)) : exact;
    this.plan = operator === "fast" || fast.seconds < FAST_SHARE * exact.seconds ? fast : exact;
    this.approximate = this.plan !== exact;
  }

  /** A plan with about half the digits, if that is much cheaper. */
  rough(): Plan | undefined {
    if (!this.#planned) return undefined;
    const error = ROUGH_LINK_ERROR * Math.sqrt(this.tolerance);
    this.#rough ??= multipolePlan(this.plan.ports, this.domain.medium, error);
    return this.#rough.seconds < ROUGH_SHARE * this.plan.seconds ? this.#rough : undefined;
  }
}

const createChoices = (): WeakMap<Domain, Choice> => new WeakMap();

/** Made once for a domain: it serves both kinds of wave, and the estimate of a solve. */
export function choiceFor(domain: Domain, context: SolverContext): Choice {
  const choices = context.engine.keep(createChoices);
  const known = choices.get(domain);
  const choice = known?.context === context ? known : new Choice(domain, context);
  choices.set(domain, choice);
  return choice;
}
