import type { Warn } from "../../config/diagnostic.js";
import type { InputFiles } from "../input-files.js";
import { type NumberTable, readNumberTable, type TableFormat } from "../number-table.js";
import type { DeckSettings } from "./settings.js";
import type { Statement } from "./statement.js";

export interface KeywordContext {
  readonly deck: DeckSettings;
  readonly files: InputFiles;
  readonly warn: Warn;
}

/** One entry of the keyword table. */
export interface Keyword {
  readonly name: string;
  /** The forms of the whole line, offered when it is wrong. */
  readonly usage: string;
  /** Takes the arguments. A keyword that has none needs no reader: `deck.given` records it. */
  readonly read?: (statement: Statement, context: KeywordContext) => void;
  /** Why the keyword does nothing in the finished deck, if so, such as "outside mode 1". */
  readonly idle?: (deck: DeckSettings) => string | undefined;
  /** For a keyword that counts the rows below it: what they look like, to tell a surplus one from a misspelling. */
  readonly row?: RegExp;
}

export function outsideMode(mode: number): (deck: DeckSettings) => string | undefined {
  return ({ layout }) => (layout.mode === mode ? undefined : `outside mode ${mode}`);
}

/** Takes the word "file", for which any word that begins with its letter may stand, if it comes next. */
export function takeFileWord(statement: Statement): boolean {
  return /^f/i.test(statement.peek()) && statement.word("file") !== "";
}

/** Takes a file name, and reads from that file a count and then so many rows. */
export function takeCountedFile(
  statement: Statement,
  format: TableFormat,
  { files, warn }: KeywordContext,
): NumberTable {
  const source = files.readText(statement.word("file name"), statement.location);
  return readNumberTable(source, { ...format, counted: true }, warn);
}
