import type { Accumulator, Engine, Share, Task } from "../../linalg/engine.js";
import type { WaveKind } from "../../math/bessel.js";
import type { Medium } from "../../waves/medium.js";
import { LINK, type Plan } from "./plan.js";
import { PlannedProduct } from "./product.js";

/** A shorter product does not repay sending its vectors to other processes. */
const LEAST_SPLIT_SECONDS = 2e-3;
/** Multiples of this fall evenly into any number of equal intervals, and in step with no pattern in the links. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/**
 * The passes through the hubs that a rank makes: those between a run of the ports and all the hubs above it. Upward
 * they give that run's part of each hub, and downward all that arrives at those ports by way of hubs.
 */
function ownGenerations({ ports, hubs, generations }: Plan, rank: number, ranks: number): Int32Array[] {
  const served = Uint8Array.from({ length: ports.length + hubs.length }, (_, site) =>
    Number(Math.floor((site * ranks) / ports.length) === rank),
  );
  return generations.map((links) => {
    const own = links.filter((_, i) => served[links[i - (i % LINK) + 1]]);
    for (let at = 0; at < own.length; at += LINK) served[own[at]] = 1;
    return own;
  });
}

/** One rank's part of a product: its share of the links, and of the passes through the hubs. */
export const rankShare: Task<Share<{ plan: Plan; medium: Medium; kind: WaveKind }>, Accumulator> = {
  name: "schemes/coupling/rank-share",
  run({ setup: { plan, medium, kind }, rank, ranks, pool }, engine): Accumulator {
    const isOurs = (link: number): boolean => Math.floor(((link * GOLDEN) % 1) * ranks) === rank;
    const links = ranks === 1 ? plan.links : plan.links.filter((_, i) => isOurs(Math.floor(i / LINK)));
    const generations = pool ? ownGenerations(plan, rank, ranks) : plan.generations;
    const poolHubs = plan.hubs.length > 0 ? pool : undefined;
    const product = new PlannedProduct({ ...plan, links, generations }, medium, kind, engine, poolHubs);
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
