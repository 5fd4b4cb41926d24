import { type Diagnostic, Refusal } from "../../config/diagnostic.js";
import { openSweepWriter } from "../../writers/terms/sweep-writer.js";
import { openTermsWriter } from "../../writers/terms/terms-writer.js";
import { asRefusal } from "../findings.js";
import type { InputFiles } from "../input-files.js";
import { type Foresight, MANY_RUNS, type PreparedDeck } from "../prepared-deck.js";
import { checkSweepSize } from "./deck-size.js";
import { refuseMixedReadings } from "./deck-unit.js";
import { lowerTermsDeck } from "./index.js";
import type { SweepPoint } from "./sweep.js";

type LoweredPoint = Awaited<ReturnType<typeof lowerTermsDeck>> & Pick<SweepPoint, "label" | "values">;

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
  foresee?: Foresight,
): Promise<PreparedDeck> {
  const source = files.readText(deckName);
  const memory = foresee && files.memory();
  if (!/^[ \t]*sweep\s/im.test(source.text)) {
    const { layout, ...deck } = await lowerTermsDeck(source, files, orderTolerance, memory);
    return {
      ...deck,
      verbosity: layout.verbosity,
      openWriter: (folder, provenance) => openTermsWriter(deck.runs[0], layout, folder, provenance),
    };
  }

  const { names, points } = (await import("./sweep.js")).expandSweeps(source);
  checkSweepSize(source, points, files);
  const lowerPoint = async (
    { label, values, source: filled }: SweepPoint,
    check?: Foresight,
  ): Promise<LoweredPoint> => {
    const labelled = (one: Diagnostic): Diagnostic => ({ ...one, cause: `With ${label}: ${one.cause}` });
    const text = filled();
    try {
      const deck = await lowerTermsDeck(text, files, orderTolerance, memory);
      check?.(deck.runs[0]);
      return { label, values, ...deck, warnings: deck.warnings.map(labelled) };
    } catch (thrown) {
      throw new Refusal(...asRefusal(thrown).diagnostics.map(labelled));
    }
  };
  if (points.length >= MANY_RUNS)
    for (const point of [points[0], points[points.length - 1]]) await lowerPoint(point, foresee);
  const decks: LoweredPoint[] = [];
  for (const point of points) decks.push(await lowerPoint(point));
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
