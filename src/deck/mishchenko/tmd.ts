import type { SizeNode } from "../../config/angular.js";
import { COARSEST_ORDER_TOLERANCE, FINEST_ORDER_TOLERANCE } from "../../config/automatic-orders.js";
import type { MishchenkoDistribution, TmdLayout } from "../../config/mishchenko-layout.js";
import type { RunConfig } from "../../config/run-config.js";
import {
  countedSizes,
  effectiveSize,
  gammaLaw,
  logNormal,
  modifiedGamma,
  modifiedPowerLaw,
  powerLaw,
  type SizeDistribution,
} from "../../config/size-distribution.js";
import { startingSizes } from "../../config/size-panels.js";
import type { LoweredDeck } from "../lowered-deck.js";
import type { Namelist } from "./namelist.js";
import { describeParticle, loneParticle } from "./particle.js";
import { AUTOMATIC, POSITIVE } from "./variables.js";

const MODIFIED_GAMMA = 1;
const POWER_LAW = 3;
const GAMMA = 4;
const MODIFIED_POWER_LAW = 5;

const COUNT_REMEDY = "Write NKMAX=auto, or raise it.";

type LawParameters = Pick<MishchenkoDistribution, "axi" | "b" | "gam" | "limits">;

/** By NDISTR − 1. */
const LAWS: readonly ((parameters: LawParameters) => SizeDistribution)[] = [
  ({ limits, axi, b, gam }) => modifiedGamma(limits, axi, b, gam),
  ({ limits, axi, b }) => logNormal(limits, axi, b),
  ({ axi, b }) => powerLaw(axi, b),
  ({ limits, axi, b }) => gammaLaw(limits, axi, b),
  ({ limits, b }) => modifiedPowerLaw(limits, b),
];

/** R1 and R2 of the first distribution. */
function firstLimits(deck: Namelist): [number, number] {
  const [low, high] = deck.value("NKMAX") === -1 ? [0.9999999, 1.0000001] : [0.89031, 1.56538];
  return [deck.value("R1", low * deck.value("AXMAX")), deck.value("R2", high * deck.value("AXMAX"))];
}

/** A Gauss rule takes a time that grows as the square of its nodes, and all are formed before the run. */
const MOST_RULE_WORK = 1e9;

export function checkDistribution(deck: Namelist): void {
  const isAutomatic = deck.value("NKMAX") === AUTOMATIC;
  if (!isAutomatic && deck.value("NPNAX") * deck.value("NKMAX") ** 2 > MOST_RULE_WORK) {
    const cause = `NPNAX × NKMAX² is above the limit of ${MOST_RULE_WORK.toExponential()}.`;
    deck.refuse(cause, "Ask for fewer sizes, or split the distributions between decks.", "NKMAX");
  }
  const law = deck.value("NDISTR");
  if (Number.isNaN(law)) return;
  const because = `with NDISTR=${law}`;
  if (law !== MODIFIED_POWER_LAW) deck.require("B", POSITIVE, because);
  if (law === MODIFIED_GAMMA) deck.require("GAM", POSITIVE, because);
  if (law === POWER_LAW) return;
  if (law === MODIFIED_POWER_LAW) deck.require("R1", POSITIVE, because);
  // The density is then infinite at r = 0, and no range of ln r holds all its particles.
  if (isAutomatic && law === GAMMA && deck.value("B") > 1 / 3)
    deck.require("R1", POSITIVE, `${because}, B above 1/3 and NKMAX=auto`);
  deck.require("R2", POSITIVE, because);
  const [r1, r2] = firstLimits(deck);
  if (r1 > r2) {
    deck.refuse(
      `R1 is ${r1}, which is above R2, ${r2}.`,
      "Set both limits, with R1 the smaller.",
      "R1",
      "R2",
    );
  }
}

function sizesOf(deck: Namelist, distribution: SizeDistribution, count: number): SizeNode[] {
  const location = deck.location("NKMAX");
  if (count !== AUTOMATIC) return countedSizes({ distribution, count, remedy: COUNT_REMEDY, location });
  const tolerance = Math.min(COARSEST_ORDER_TOLERANCE, Math.max(FINEST_ORDER_TOLERANCE, deck.value("DDELT")));
  return startingSizes({ distribution, tolerance, location });
}

function lowerDistribution(deck: Namelist, index: number): { run: RunConfig; echo: MishchenkoDistribution } {
  const axmax = deck.value("AXMAX");
  const axi = axmax - (axmax / deck.value("NPNAX")) * index;
  const [r1, r2] = firstLimits(deck).map((limit) => limit * (axi / axmax));
  const parameters: LawParameters = { axi, b: deck.value("B"), gam: deck.value("GAM"), limits: [r1, r2] };
  const law = deck.value("NDISTR");
  const distribution = LAWS[law - 1](parameters);
  const { limits } = distribution;
  // The order of these operations decides the count where the product is a whole number.
  const count = Math.trunc((axi * deck.value("NKMAX")) / axmax + 2);
  const sizes = sizesOf(deck, distribution, count);
  if (sizes.length === 0) {
    deck.refuse(
      "The distribution has no particles between its limits.",
      "Check AXMAX, B, GAM, R1 and R2.",
      "B",
      "AXMAX",
    );
  }
  const { radius, variance } = effectiveSize(sizes);
  return {
    run: {
      ...loneParticle(deck, 1, sizes.at(-1)?.scale ?? 0),
      incidences: [],
      sizes,
      requests: { randomOrientation: true },
    },
    echo: {
      ...parameters,
      law,
      limits: [limits[limits.length - 2], limits[limits.length - 1]],
      nodeCount: count === AUTOMATIC ? sizes.length : count * (limits.length - 1),
      effectiveRadius: radius,
      effectiveVariance: variance,
    },
  };
}

/** A run for each distribution. The particle has unit radius, so that the scales are the radii. */
export function lowerTmd(deck: Namelist): Pick<LoweredDeck<TmdLayout>, "runs" | "layout"> {
  const parts = Array.from({ length: deck.value("NPNAX") }, (_, index) => lowerDistribution(deck, index));
  return {
    runs: parts.map(({ run }) => run),
    layout: {
      group: "tmd",
      particle: describeParticle(deck),
      distributions: parts.map(({ echo }) => echo),
      angleCount: deck.value("NPNA"),
    },
  };
}
