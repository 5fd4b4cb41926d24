import { dirname, resolve } from "node:path";
import { InputFiles } from "../deck/input-files.js";
import type { PreparedDeck } from "../deck/prepared-deck.js";
import { chooseDialect } from "./dialects.js";

export interface ReadDeck extends PreparedDeck {
  readonly name: string;
  readonly text: string;
  readonly dialect: string;
  /** The deck and its side files. */
  readonly files: InputFiles;
}

/** Reads a deck of any dialect, with its side files. @throws Refusal */
export async function readDeck(name: string, dialectName?: string): Promise<ReadDeck> {
  const files = new InputFiles(".", dirname(resolve(name)));
  const { text } = files.readText(name);
  const dialect = chooseDialect(text, dialectName);
  return { ...(await dialect.prepare(name, files)), name, text, dialect: dialect.name, files };
}
