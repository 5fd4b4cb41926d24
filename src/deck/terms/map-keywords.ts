import type { GridAxis, PointSet } from "../../config/run-config.js";
import { quoted } from "../did-you-mean.js";
import { POINTS } from "../header/vocabularies.js";
import type { TableFormat } from "../number-table.js";
import { type Keyword, type KeywordContext, outsideMode, takeCountedFile, takeFileWord } from "./keyword.js";
import type { Statement } from "./statement.js";

/** A text map of this many points fills 100 GB. */
const MOST_POINTS = 1e9;
/** |E|^p overflows not far above this, where the field is enhanced. */
const HIGHEST_POWER = 20;

const POINT_TABLE: TableFormat = { columns: ["x", "y", "z"], vocabulary: POINTS, units: ["nm", "nm", "nm"] };

function takeAxis(statement: Statement, axis: string): GridAxis {
  const from = statement.real(`lowest ${axis}`);
  const to = statement.real(`highest ${axis}`);
  const steps = statement.integer(`number of steps in ${axis}`, 0);
  return { from, step: steps === 0 ? 0 : (to - from) / steps, count: steps + 1 };
}

function takePoints(statement: Statement, context: KeywordContext): PointSet {
  if (statement.remaining === 1 || takeFileWord(statement)) {
    const { values, written } = takeCountedFile(statement, POINT_TABLE, context);
    context.deck.written.points = written;
    return { kind: "list", coordinates: values };
  }
  context.deck.written.points = undefined;
  const axes = [takeAxis(statement, "x"), takeAxis(statement, "y"), takeAxis(statement, "z")] as const;
  const total = axes[0].count * axes[1].count * axes[2].count;
  if (total <= MOST_POINTS) return { kind: "grid", axes, nesting: [0, 1, 2] };
  const cause = `The grid has ${total} points, and the limit is ${MOST_POINTS}.`;
  throw statement.refusal({ code: "too-large", cause, remedy: "Use fewer steps." });
}

function readSpacePoints(statement: Statement, context: KeywordContext): void {
  if (context.deck.layout.mode !== 1) {
    throw statement.refusal({
      code: "misplaced-keyword",
      cause: `SpacePoints asks for a near-field map, but the mode is ${context.deck.layout.mode}.`,
      remedy: "Begin the deck with ModeAndScheme 1 and a scheme, or remove SpacePoints.",
    });
  }
  context.deck.points = takePoints(statement, context);
}

/** Takes the next word. If it begins with E, B or C, that quantity joins `chosen`. */
function takeQuantity(statement: Statement, chosen: Set<string>, { warn }: KeywordContext): void {
  const word = statement.word("quantity");
  if (/^[EBC]/.test(word) || /^[ebc],?$/.test(word)) chosen.add(word[0].toUpperCase());
  else if (!/^(un)?polari[sz]ed$/i.test(word)) {
    warn(statement.diagnostic({ code: "unused-value", cause: `${quoted(word)} selects no quantity.` }));
  }
}

/** As in TERMS, a repeated MapQuantity keeps the power, B and C of the one before. */
function readMapQuantity(statement: Statement, context: KeywordContext): void {
  const { map } = context.deck.layout;
  const power = statement.optionalInteger("power", 0, HIGHEST_POWER) ?? map.power;
  const chosen = new Set<string>();
  while (statement.remaining > 0) takeQuantity(statement, chosen, context);
  const E = chosen.size > 0 ? chosen.has("E") : map.E;
  context.deck.layout.map = { power, E, B: map.B || chosen.has("B"), C: map.C || chosen.has("C") };
}

/** As in TERMS, a repeated MapOaQuantity adds to the one before. */
function readMapOaQuantity(statement: Statement, context: KeywordContext): void {
  const { E, B, C } = context.deck.layout.averagedMap;
  const chosen = new Set<string>();
  do takeQuantity(statement, chosen, context);
  while (statement.remaining > 0);
  context.deck.layout.averagedMap = {
    E: E || chosen.has("E"),
    B: B || chosen.has("B"),
    C: C || chosen.has("C"),
  };
}

export const MAP_KEYWORDS: readonly Keyword[] = [
  {
    name: "SpacePoints",
    usage: "SpacePoints xlo xhi nx ylo yhi ny zlo zhi nz, or SpacePoints NAME",
    read: readSpacePoints,
  },
  {
    name: "MapQuantity",
    usage: "MapQuantity [power] [E] [B] [C]",
    read: readMapQuantity,
    idle: outsideMode(1),
  },
  {
    name: "MapOaQuantity",
    usage: "MapOaQuantity and one or more of E, B and C",
    read: readMapOaQuantity,
    idle: (deck) => outsideMode(1)(deck) ?? (deck.scheme === 0 ? "in scheme 0" : undefined),
  },
];
