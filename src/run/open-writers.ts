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
  async ({ deck, options: { hdf5 }, folder, provenance }) => {
    if (hdf5 === undefined) return undefined;
    const { openResultsWriter } = await import("../writers/results-hdf5/index.js");
    return openResultsWriter(deck, folder.create(hdf5), provenance);
  },
  async ({ deck, options, folder, provenance }) => {
    if (!options.report) return undefined;
    const { openReportWriter } = await import("../writers/report/index.js");
    return openReportWriter(deck, folder.create("report.html"), provenance);
  },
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
