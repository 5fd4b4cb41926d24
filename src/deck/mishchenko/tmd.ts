import type { MishchenkoDistribution, TmdLayout } from "../../config/mishchenko-layout.js";
import type { RunConfig } from "../../config/run-config.js";
import {
  effectiveSize,
  gammaLaw,
  logNormal,
  modifiedGamma,
  modifiedPowerLaw,
  powerLaw,
  type SizeDistribution,
  sizeNodes,
} from "../../config/size-distribution.js";
import type { LoweredDeck } from "../lowered-deck.js";
import type { Namelist } from "./namelist.js";
import { describeParticle, loneParticle } from "./particle.js";
import { POSITIVE } from "./variables.js";

const MODIFIED_GAMMA = 1;
const POWER_LAW = 3;
const MODIFIED_POWER_LAW = 5;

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
  if (deck.value("NPNAX") * deck.value("NKMAX") ** 2 > MOST_RULE_WORK) {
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
  const sizes = sizeNodes(distribution, count);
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
      nodeCount: count * (limits.length - 1),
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
