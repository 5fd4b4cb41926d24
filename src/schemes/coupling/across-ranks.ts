import type { Accumulator, Engine, Share, Task } from "../../linalg/engine.js";
import type { WaveKind } from "../../math/bessel.js";
import type { Medium } from "../../waves/medium.js";
import { LINK, type Plan } from "./plan.js";
import { PlannedProduct } from "./product.js";

/** A shorter product does not repay sending its vectors to other processes. */
const LEAST_SPLIT_SECONDS = 2e-3;
/** Multiples of this fall evenly into any number of equal intervals, and in step with no pattern in the links. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** One rank's part of a product: its share of the links, and all the passes through the hubs. */
export const rankShare: Task<Share<{ plan: Plan; medium: Medium; kind: WaveKind }>, Accumulator> = {
  name: "schemes/coupling/rank-share",
  run({ setup: { plan, medium, kind }, rank, ranks }, engine): Accumulator {
    const isOurs = (link: number): boolean => Math.floor(((link * GOLDEN) % 1) * ranks) === rank;
    const links = ranks === 1 ? plan.links : plan.links.filter((_, i) => isOurs(Math.floor(i / LINK)));
    const product = new PlannedProduct({ ...plan, links }, medium, kind, engine);
    return (to, from) => product.addTo(to, from);
  },
};

/** The product of a plan, split across the ranks if there are any. */
export function plannedCoupling(plan: Plan, medium: Medium, kind: WaveKind, engine: Engine): Accumulator {
  const setup = { plan, medium, kind };
  return engine.ranks && plan.seconds > LEAST_SPLIT_SECONDS
    ? engine.ranks.split(rankShare, setup)
    : rankShare.run({ setup, rank: 0, ranks: 1 }, engine);
}
