import ndarray from "ndarray";
import { GatheredArrays } from "../writers/quantities/gathered-arrays.js";
import type { SolvedDeck } from "../writers/results-hdf5/index.js";
import { ask, failure } from "./ask.js";
import type { Progress } from "./protocol.js";
import type { ProblemSpec } from "./spec.js";
import type { DeckOptions, LabelledArray, Message, Problem, Solution, SolveOptions } from "./types.js";

/** Keeps the internal configuration out of the caller's reach, so that it stays free to change. */
class CheckedProblem implements Problem {
  readonly warnings: readonly Message[];
  readonly runCount: number;
  readonly #deck: SolvedDeck;

  constructor(deck: SolvedDeck) {
    this.warnings = structuredClone(deck.warnings);
    this.runCount = deck.runs.length;
    this.#deck = deck;
  }

  static deckOf(problem: Problem): SolvedDeck {
    if (problem instanceof CheckedProblem) return problem.#deck;
    const remedy = "Await readDeck, parseDeck or createProblem, and pass on what it gives.";
    throw failure({ code: "bad-value", cause: "This is not a problem that the library has made.", remedy });
  }
}

async function lowerDeck(source: { name: string; text?: string }, options: DeckOptions): Promise<Problem> {
  const { dialect, folder = "." } = options;
  if (![...Object.values(source), folder].every((text) => typeof text === "string"))
    throw failure({
      code: "bad-value",
      cause: "A deck, its path or its folder is not a string.",
      remedy: "Pass a string.",
    });
  return new CheckedProblem(await ask({ kind: "read", ...source, dialect, folder }));
}

/** Reads a deck of any dialect, and the files that it names. Those are also sought beside it. */
export function readDeck(path: string, options: DeckOptions = {}): Promise<Problem> {
  return lowerDeck({ name: path }, options);
}

/** As `readDeck`, from the deck's text. */
export function parseDeck(text: string, options: DeckOptions = {}): Promise<Problem> {
  return lowerDeck({ name: "<deck>", text }, options);
}

/** Checks a problem that is built by hand, and reads the files of its materials. */
export async function createProblem(spec: ProblemSpec): Promise<Problem> {
  return new CheckedProblem(await ask({ kind: "build", spec }));
}

function arraysOf(
  gathered: GatheredArrays,
  parameters: Readonly<Record<string, number>> = {},
): Map<string, LabelledArray> {
  const arrays = new Map<string, LabelledArray>();
  for (const { name, data, shape, unit, axes } of gathered.take()) {
    // What arrives is a view of a whole message.
    const own = data.byteLength === data.buffer.byteLength ? data : data.slice();
    arrays.set(name, { values: ndarray(own, [...shape]), unit, axes });
  }
  for (const [name, value] of Object.entries(parameters))
    arrays.set(`parameters/${name}`, { values: ndarray(Float64Array.of(value), []), unit: "", axes: [] });
  return arrays;
}

/** Solves a problem in a process of its own. It writes no file, whatever a deck asks. */
export async function solve(problem: Problem, options: SolveOptions = {}): Promise<Solution> {
  const { signal, onProgress, threads } = options;
  const deck = CheckedProblem.deckOf(problem);
  const gathered = deck.runs.map(() => new GatheredArrays());
  const gather = ({ run, blocks, fraction }: Progress): void => {
    for (const block of blocks) gathered[run].add(block);
    if (fraction !== undefined) onProgress?.(fraction);
  };
  const { warnings } = await ask({ kind: "solve", deck, threads }, gather, signal);
  const runs = gathered.map((arrays, run) => arraysOf(arrays, deck.parameters?.[run]));
  const runAt = (run: number): Map<string, LabelledArray> => {
    if (Object.hasOwn(runs, run)) return runs[run];
    throw failure({
      code: "unknown-result",
      cause: `There is no run ${run}.`,
      remedy: `Give one from 0 to ${runs.length - 1}.`,
    });
  };
  const names = (run = 0): string[] => [...runAt(run).keys()];
  return {
    warnings,
    names,
    get(name, run = 0): LabelledArray {
      const array = runAt(run).get(name);
      if (array) return array;
      throw failure({
        code: "unknown-result",
        cause: `The run has no array "${name}".`,
        remedy: `It has ${names(run).join(", ")}.`,
      });
    },
  };
}
