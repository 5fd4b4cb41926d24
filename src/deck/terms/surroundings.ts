import type { Material } from "../../config/material.js";
import type { RunConfig } from "../../config/run-config.js";
import { type LatticeVectors, layerAt, type Surroundings } from "../../config/surroundings.js";
import { complex } from "../../math/complex.js";
import type { Findings } from "../findings.js";
import { checkSurroundings } from "../surroundings-checks.js";
import type { Keyword } from "./keyword.js";
import type { Definitions } from "./scatterers.js";
import { type DeckSettings, placeOf } from "./settings.js";
import { type DeckLine, Statement } from "./statement.js";

const LAYER_USAGE =
  "MATERIAL z, with z the height of the layer's upper face; for MATERIAL, a permittivity or minus an index will do";

function takeLattice(statement: Statement): LatticeVectors {
  const numbers = [statement.real("period")];
  while (/^[+\-.\d]/.test(statement.peek())) numbers.push(statement.real("component"));
  const [a, b = a, c, d] = numbers;
  if (numbers.length === 4)
    return [
      [a, b],
      [c, d],
    ];
  if (numbers.length <= 2 && a > 0 && b > 0)
    return [
      [a, 0],
      [0, b],
    ];
  const cause =
    numbers.length > 2
      ? `Lattice takes 1, 2 or 4 numbers, and has ${numbers.length}.`
      : "A period must be above zero.";
  throw statement.refusal({ code: "bad-value", cause });
}

export const SURROUNDINGS_KEYWORDS: readonly Keyword[] = [
  {
    name: "Layers",
    usage: "Layers N, and below it N rows MATERIAL z, from the top down",
    row: /^\S+\s+[+\-.\d]/,
  },
  {
    name: "Lattice",
    usage: "Lattice a, or Lattice a b, for a square or rectangular cell; or Lattice ax ay bx by, in nm",
    read: (statement, { deck }) => {
      deck.lattice = takeLattice(statement);
    },
  },
];

function readLayer(
  row: DeckLine,
  { materials }: Definitions,
  above: number,
): { material: Material; top: number } {
  const statement = new Statement(row, LAYER_USAGE);
  const value = statement.nextIsNumber() ? statement.real("permittivity") : undefined;
  if (value === 0)
    throw statement.refusal({ code: "bad-value", cause: "A layer's permittivity cannot be zero." });
  const material: Material =
    value === undefined
      ? materials.ordinary(statement.word("material"), statement.location, "a layer")
      : { kind: "constant", permittivity: complex(value < 0 ? value * value : value) };
  const top = statement.real("height z");
  statement.end();
  if (top < above) return { material, top };
  throw statement.refusal({
    code: "bad-value",
    cause: `This layer begins at z = ${top}, which is not below the ${above} at which the one before begins.`,
    remedy:
      "List the layers from the top down, each with the height of its upper face and not its thickness.",
  });
}

const AVERAGE = "averages over orientations by turning a T-matrix, and the surroundings do not turn with it";

/** What has no meaning within layers or a lattice, and why. */
const CONFLICTS: Readonly<Record<string, string>> = {
  MapOaQuantity: AVERAGE,
  ScatteringMatrix: AVERAGE,
  ScatteringRatios: AVERAGE,
  DumpCollectiveTmatrix: "needs a sphere around all that scatters, and none holds an endless plane",
  DumpStagedA: "writes the system of a uniform host",
  GaussianBeam: "is defined by its series in a uniform host, and is not periodic",
  SizeDistribution: "scales the whole target, which would move the particles off their boundaries and cells",
};

function refuseConflicts(deck: DeckSettings, subject: string, findings: Findings): void {
  const refuse = (keyword: string, cause: string, remedy: string): void =>
    findings.error({ code: "conflicting-keywords", cause, remedy, location: placeOf(deck, keyword) });
  for (const [keyword, reason] of Object.entries(CONFLICTS)) {
    if (deck.given.has(keyword))
      refuse(keyword, `${keyword} cannot go with ${subject}: it ${reason}.`, "Remove one of the two.");
  }
  const { mode } = deck.layout;
  if (mode === 2 && deck.scheme > 0 && deck.given.has("ModeAndScheme")) {
    const cause = `Scheme ${deck.scheme} of mode 2 cannot go with ${subject}: it ${AVERAGE}.`;
    refuse(
      "ModeAndScheme",
      cause,
      "Write ModeAndScheme 2 0. A grid of Incidence averages over the directions of the light.",
    );
  }
  if (mode === 3 && deck.lattice) {
    const cause =
      "A lattice sends light into its diffraction orders alone, and has no phase matrix at other angles.";
    refuse("ModeAndScheme", cause, "Use mode 2, which lists the orders.");
  }
}

/** What Layers and Lattice describe, if the deck has either. It then solves for its incidences alone, as in scheme 0. */
export function lowerSurroundings(
  deck: DeckSettings,
  definitions: Definitions,
  findings: Findings,
): Surroundings | undefined {
  const rows = deck.lists.Layers ?? [];
  if (rows.length === 0 && !deck.lattice) return undefined;
  refuseConflicts(deck, rows.length > 0 ? "Layers" : "Lattice", findings);
  deck.scheme = 0;
  const boundaries: number[] = [];
  const materials = [definitions.host];
  for (const row of rows) {
    const layer = findings.attempt(() => readLayer(row, definitions, boundaries[0] ?? Infinity));
    if (!layer) continue;
    boundaries.unshift(layer.top);
    materials.unshift(layer.material);
  }
  return { boundaries, materials, lattice: deck.lattice };
}

/** Throws what a finished run's surroundings cannot take. */
export function checkPlacement(deck: DeckSettings, run: RunConfig, { warn }: Findings): void {
  const { surroundings, scatterers, particles } = run;
  if (!surroundings) return;
  const { boundaries } = surroundings;
  const layers = placeOf(deck, boundaries.length > 0 ? "Layers" : "Medium");
  const incidence = deck.given.get("Incidence") ?? layers;
  checkSurroundings(run, { layers, incidence, lattice: placeOf(deck, "Lattice") }, warn);
  const buried = scatterers.find(
    ({ particle, position }) =>
      particles[particle].kind === "imported" && layerAt(boundaries, position[2]) < boundaries.length,
  );
  if (!buried) return;
  warn({
    code: "t-matrix-in-layer",
    cause: "This particle lies in one of the Layers, and its T-matrix file is used as it is.",
    remedy: "Make sure that the file was computed for that layer's material, and not for Medium.",
    location: buried.location,
  });
}
