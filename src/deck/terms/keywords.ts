import { ANGULAR_KEYWORDS } from "./angular-keywords.js";
import { CONFIGURATIONS, GROUP_ROW } from "./configuration-keyword.js";
import { DIRECTION_KEYWORDS } from "./direction-keywords.js";
import { type Keyword, outsideMode } from "./keyword.js";
import { MAP_KEYWORDS } from "./map-keywords.js";
import { OUTPUT_KEYWORDS } from "./output-keywords.js";
import { PROBLEM_KEYWORDS } from "./problem-keywords.js";
import type { DeckSettings, ListName } from "./settings.js";
import { SURROUNDINGS_KEYWORDS } from "./surroundings.js";

function countedList(name: ListName, row: RegExp): Keyword {
  return { name, usage: `${name} N, and below it N rows`, row };
}

/** Text in quotes, a number, or one word with a dot or a slash in it. */
const NAME_OR_NUMBER = /^(?:["'+\-.\d]|[^\s#]*[./\\])/;
const SCATTERER = /^[^\s,]+(?:[\s,]+[+\-.\d][^\s,]*){4}/;
const DEFINITION = /^[a-z]+\s[^#]*\w=|^(?:conductor|gnor|hydrodynamic)\b/i;

export const KEYWORDS: readonly Keyword[] = [
  ...PROBLEM_KEYWORDS,
  ...DIRECTION_KEYWORDS,
  ...MAP_KEYWORDS,
  ...OUTPUT_KEYWORDS,
  ...ANGULAR_KEYWORDS,
  CONFIGURATIONS,
  ...SURROUNDINGS_KEYWORDS,
  countedList("DielectricFunctions", NAME_OR_NUMBER),
  countedList("TmatrixFiles", NAME_OR_NUMBER),
  countedList("MultipoleSelections", /^[em]{2}-?\d+:/i),
  countedList("Materials", DEFINITION),
  countedList("Shapes", DEFINITION),
  { ...countedList("Emitters", /^[+\-.\d]/), idle: outsideMode(2) },
  // Sweeps are read, and the formulas that use them filled in, before the rest of the deck.
  {
    name: "Sweep",
    usage: "Sweep NAME from to n, for n + 1 values, or Sweep NAME values v1 v2 …",
    read: (statement) => {
      while (statement.remaining > 0) statement.word("value");
    },
  },
  countedList("Scatterers", new RegExp(`${SCATTERER.source}|${GROUP_ROW.source}`, "i")),
];

/** The keywords of TERMS itself, which ignores whatever follows their arguments. All others refuse it. */
export const LEGACY_KEYWORDS: ReadonlySet<string> = new Set(
  `ModeAndScheme Wavelength Medium MultipoleCutoff Incidence ScatteringAngles SpacePoints MapQuantity MapOaQuantity
  DielectricFunctions TmatrixFiles MultipoleSelections OutputFormat ScattererCentredCrossSections DumpCollectiveTmatrix
  DumpPrestagedA DumpStagedA DumpScaCoeff DumpIncCoeff DisableStoutBalancing BalanceScale DisableRTR TransInverse Solver
  Verbosity DipoleSource Scatterers`.split(/\s+/),
);

const BY_NAME = new Map(KEYWORDS.map((keyword) => [keyword.name.toLowerCase(), keyword]));

/** In any letter case. */
export const findKeyword = (word: string): Keyword | undefined => BY_NAME.get(word.toLowerCase());

/** Whether the deck has this keyword, in a mode and scheme where it does something. */
export function isInForce(deck: DeckSettings, name: string): boolean {
  return deck.given.has(name) && findKeyword(name)?.idle?.(deck) === undefined;
}
