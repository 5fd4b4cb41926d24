import { dirname, resolve } from "node:path";
import type { RunConfig } from "../config/run-config.js";
import type { SolverOptions } from "../config/solver-options.js";
import { InputFiles } from "../deck/input-files.js";
import type { PreparedDeck } from "../deck/prepared-deck.js";
import { chooseDialect } from "./dialects.js";
import { checkLimits } from "./limits/index.js";
import { usableMemory } from "./limits/memory.js";

export interface ReadDeck extends PreparedDeck {
  readonly name: string;
  readonly text: string;
  readonly dialect: string;
  /** The deck and its side files. */
  readonly files: InputFiles;
}

/**
 * Reads a deck of any dialect, with its side files.
 * @param orderTolerance Makes the orders automatic, whatever the deck says of them.
 * @param options Those with which it is to be solved. A long sweep or loop is then refused sooner if it is past a limit.
 * @throws Refusal
 */
export async function readDeck(
  name: string,
  dialectName?: string,
  orderTolerance?: number,
  options?: SolverOptions,
): Promise<ReadDeck> {
  const files = new InputFiles(".", dirname(resolve(name)), usableMemory);
  const { text } = files.readText(name);
  const dialect = chooseDialect(text, dialectName);
  const foresee =
    options &&
    ((run: RunConfig): unknown =>
      checkLimits([{ ...run, orderTolerance: orderTolerance ?? run.orderTolerance }], options));
  const deck = await dialect.prepare(name, files, orderTolerance, foresee);
  const runs =
    orderTolerance === undefined ? deck.runs : deck.runs.map((run) => ({ ...run, orderTolerance }));
  return { ...deck, runs, name, text, dialect: dialect.name, files };
}
