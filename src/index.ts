// The library's public face. Every name exported here must keep working in all later releases.
export { createProblem, parseDeck, readDeck, solve } from "./library/api.js";
export { ScatterdeckError } from "./library/error.js";
export type { MaterialSpec, ProblemSpec, ScattererSpec, ShapeSpec } from "./library/spec.js";
export type {
  DeckOptions,
  LabelledArray,
  Message,
  Problem,
  Solution,
  SolveOptions,
} from "./library/types.js";
