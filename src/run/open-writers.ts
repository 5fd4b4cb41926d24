import type { OutputFolder } from "../writers/output-folder.js";
import type { Provenance, Writer } from "../writers/writer.js";
import type { ReadDeck } from "./read-deck.js";
import { type RunOptions, recordedOptions } from "./run-options.js";

interface WriterSetup {
  readonly deck: ReadDeck;
  readonly options: RunOptions;
  readonly folder: OutputFolder;
  readonly provenance: Provenance;
}

/** Each entry opens its files before any computing, or gives nothing if the options do not ask for them. */
const WRITERS: readonly ((setup: WriterSetup) => Promise<Writer | undefined>)[] = [
  async ({ deck, folder, provenance }) => deck.openWriter(folder, provenance),
];

/** One writer for all the files of a run. */
export async function openWriters(
  deck: ReadDeck,
  options: RunOptions,
  folder: OutputFolder,
  version: string,
): Promise<Writer> {
  const provenance = { deckName: deck.name, deckText: deck.text, version, options: recordedOptions(options) };
  const writers: (Writer | undefined)[] = [];
  for (const open of WRITERS) writers.push(await open({ deck, options, folder, provenance }));
  return {
    add(runIndex, results): void {
      for (const writer of writers) writer?.add(runIndex, results);
    },
    finish(): void {
      for (const writer of writers) writer?.finish();
    },
  };
}
