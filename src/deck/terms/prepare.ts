import { type Diagnostic, Refusal } from "../../config/diagnostic.js";
import { openSweepWriter } from "../../writers/terms/sweep-writer.js";
import { openTermsWriter } from "../../writers/terms/terms-writer.js";
import { asRefusal } from "../findings.js";
import type { InputFiles } from "../input-files.js";
import type { PreparedDeck } from "../prepared-deck.js";
import { refuseMixedReadings } from "./deck-unit.js";
import { lowerTermsDeck } from "./index.js";

/** The first of the diagnostics with each code and line: the other points of a sweep would only repeat it. */
function firstOfEach(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const subject = ({ code, location }: Diagnostic): string => `${code} ${location?.file} ${location?.line}`;
  return [...new Map(diagnostics.toReversed().map((one) => [subject(one), one])).values()].reverse();
}

/** @param orderTolerance Makes the orders automatic, whatever the deck says of them. */
export async function prepareTermsDeck(
  deckName: string,
  files: InputFiles,
  orderTolerance?: number,
): Promise<PreparedDeck> {
  const source = files.readText(deckName);
  if (!/^[ \t]*sweep\s/im.test(source.text)) {
    const { layout, ...deck } = await lowerTermsDeck(source, files, orderTolerance);
    return {
      ...deck,
      verbosity: layout.verbosity,
      openWriter: (folder, provenance) => openTermsWriter(deck.runs[0], layout, folder, provenance),
    };
  }

  const { names, points } = (await import("./sweep.js")).expandSweeps(source);
  const decks: (Awaited<ReturnType<typeof lowerTermsDeck>> & (typeof points)[number])[] = [];
  for (const point of points) {
    const labelled = (one: Diagnostic): Diagnostic => ({
      ...one,
      cause: `With ${point.label}: ${one.cause}`,
    });
    const deck = await lowerTermsDeck(point.source, files, orderTolerance).catch((thrown) => {
      throw new Refusal(...asRefusal(thrown).diagnostics.map(labelled));
    });
    decks.push({ ...point, ...deck, warnings: deck.warnings.map(labelled) });
  }
  refuseMixedReadings(decks, source.name);
  return {
    runs: decks.flatMap(({ runs }) => runs),
    warnings: firstOfEach(decks.flatMap(({ warnings }) => warnings)),
    differences: [],
    parameters: decks.map(({ values }) => Object.fromEntries(names.map((name, at) => [name, values[at]]))),
    verbosity: decks[0].layout.verbosity,
    openWriter: (folder, provenance) =>
      openSweepWriter(
        names,
        decks.map(({ runs, ...point }) => ({ ...point, config: runs[0] })),
        folder,
        provenance,
      ),
  };
}
