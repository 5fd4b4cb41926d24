import type { SizeNode } from "../../config/angular.js";
import { COARSEST_ORDER_TOLERANCE, FINEST_ORDER_TOLERANCE } from "../../config/automatic-orders.js";
import type { RunConfig } from "../../config/run-config.js";
import {
  countedSizes,
  gammaLaw,
  logNormal,
  modifiedGamma,
  modifiedPowerLaw,
  powerLaw,
  type SizeDistribution,
} from "../../config/size-distribution.js";
import { DEFAULT_SIZE_TOLERANCE, startingSizes } from "../../config/size-panels.js";
import type { Findings } from "../findings.js";
import type { Keyword } from "./keyword.js";
import { type DeckSettings, placeOf } from "./settings.js";
import type { Statement } from "./statement.js";

const DEFAULT_ANGLES = 181;
const MOST_ANGLES = 1e5;
const MOST_SIZES = 1e4;

function takeLimits(statement: Statement): [number, number] {
  const limits: [number, number] = [
    statement.positive("smallest scale"),
    statement.positive("largest scale"),
  ];
  if (limits[0] <= limits[1]) return limits;
  throw statement.refusal({
    code: "bad-value",
    cause: `The smallest scale, ${limits[0]}, is above the largest.`,
  });
}

/** The arguments of each law after N, and their reader. */
const LAWS: Readonly<Record<string, readonly [string, (line: Statement) => SizeDistribution]>> = {
  "log-normal": [
    "lo hi median ln²σ",
    (line) => logNormal(takeLimits(line), line.positive("median"), line.positive("ln²σ")),
  ],
  gamma: ["lo hi a b", (line) => gammaLaw(takeLimits(line), line.positive("a"), line.positive("b"))],
  "modified-gamma": [
    "lo hi α mode γ",
    (line) => modifiedGamma(takeLimits(line), line.positive("α"), line.positive("mode"), line.positive("γ")),
  ],
  "power-law": [
    "mean variance",
    (line) => powerLaw(line.positive("effective scale"), line.positive("effective variance")),
  ],
  "modified-power-law": ["lo hi α", (line) => modifiedPowerLaw(takeLimits(line), line.real("α"))],
};

/** It is there if the line has more numbers than the law takes. */
function takeTolerance(statement: Statement, lawNumbers: number): number | undefined {
  const rest = statement.words.slice(statement.words.length - statement.remaining).map(({ text }) => text);
  const words = rest.join(" ").replace(/#.*/, "").split(" ");
  const numbers = words.findIndex((word) => !/^[+\-.\d]/.test(word));
  if ((numbers < 0 ? words.length : numbers) <= lawNumbers) return undefined;
  const tolerance = statement.real("tolerance");
  if (tolerance >= FINEST_ORDER_TOLERANCE && tolerance <= COARSEST_ORDER_TOLERANCE) return tolerance;
  throw statement.refusal({
    code: "bad-value",
    cause: `The tolerance, which follows auto, is ${tolerance}, but must be from ${FINEST_ORDER_TOLERANCE} to ${COARSEST_ORDER_TOLERANCE}.`,
  });
}

function takeSizes(statement: Statement): SizeNode[] {
  const [form, readLaw] = LAWS[statement.choice("size distribution", Object.keys(LAWS))];
  if (statement.peek().toLowerCase() === "auto") {
    statement.word("auto");
    const { location } = statement;
    const tolerance = takeTolerance(statement, form.split(" ").length);
    return startingSizes({
      distribution: readLaw(statement),
      tolerance: tolerance ?? DEFAULT_SIZE_TOLERANCE,
      followsOrders: tolerance === undefined,
      location,
    });
  }
  const count = statement.integer("number of sizes", 1, MOST_SIZES);
  const { location } = statement;
  const distribution = readLaw(statement);
  return countedSizes({
    distribution,
    count,
    remedy: "Write auto in place of the count, or raise it.",
    location,
  });
}

function withoutAverages({ layout, scheme }: DeckSettings): string | undefined {
  if (layout.mode !== 2) return "outside mode 2";
  return scheme === 0 ? "in scheme 0, which has no collective T-matrix" : undefined;
}

export const ANGULAR_KEYWORDS: readonly Keyword[] = [
  {
    name: "ScatteringMatrix",
    usage: "ScatteringMatrix [N], for N angles from 0 to 180 degrees",
    idle: withoutAverages,
    read: (statement, { deck }) => {
      deck.layout.matrixAngles =
        statement.optionalInteger("number of angles", 2, MOST_ANGLES) ?? DEFAULT_ANGLES;
    },
  },
  {
    name: "ScatteringRatios",
    usage: "ScatteringRatios",
    idle: withoutAverages,
    read: (_statement, { deck }) => {
      deck.layout.ratios = true;
    },
  },
  {
    name: "SizeDistribution",
    usage: Object.entries(LAWS)
      .map(([law, [form]]) => `SizeDistribution ${law} N ${form}`)
      .join(", or ")
      .concat("; N is a count, or auto [tolerance]"),
    read: (statement, { deck }) => {
      deck.sizes = takeSizes(statement);
      if (deck.sizes.length > 0) return;
      throw statement.refusal({
        code: "bad-value",
        cause: "The distribution has no particles between its limits.",
      });
    },
  },
];

/** Outputs that are amplitudes, which do not add over sizes. */
const DUMPS = ["DumpCollectiveTmatrix", "DumpPrestagedA", "DumpStagedA"];

/** What these keywords add to a run. Their conflicts with the rest of the deck go to `findings`. */
export function lowerAngular(
  deck: DeckSettings,
  { particles }: Pick<RunConfig, "particles">,
  findings: Findings,
): Pick<RunConfig, "sizes" | "requests"> {
  const refuse = (keyword: string, cause: string, remedy: string): void =>
    findings.error({ code: "conflicting-keywords", cause, remedy, location: placeOf(deck, keyword) });
  const asked = ["ScatteringMatrix", "ScatteringRatios"].filter(
    (name) => deck.given.has(name) && !withoutAverages(deck),
  );
  for (const name of deck.beam ? asked : [])
    refuse(name, `${name} averages over plane waves, not beams.`, "Remove it, or the beam.");

  const rule = deck.sizes?.[0]?.rule;
  const sizes =
    rule?.tolerance !== undefined && rule.followsOrders && deck.orderTolerance !== undefined
      ? startingSizes({ ...rule, tolerance: deck.orderTolerance })
      : deck.sizes;
  if (sizes && deck.layout.mode === 1) {
    refuse(
      "SizeDistribution",
      "A near field belongs to one size.",
      "Remove SizeDistribution, or use mode 2 or 3.",
    );
  }
  if (sizes && particles.some(({ kind }) => kind === "imported")) {
    refuse(
      "SizeDistribution",
      "A particle from a T-matrix file cannot be scaled.",
      "Describe it under Shapes instead.",
    );
  }
  for (const name of DUMPS.filter((dump) => sizes && deck.given.has(dump))) {
    refuse(name, `${name} writes a matrix that belongs to one size.`, "Remove it, or SizeDistribution.");
  }
  return { sizes, requests: asked.length > 0 ? { randomOrientation: true } : {} };
}
