import { type Diagnostic, Refusal } from "../../config/diagnostic.js";
import type { RunConfig } from "../../config/run-config.js";
import type { TermsLayout } from "../../config/terms-layout.js";
import { asRefusal } from "../findings.js";
import type { LoweredDeck } from "../lowered-deck.js";
import type { WrittenLengths } from "../number-table.js";
import { LEAST_IN_NANOMETRES } from "../units.js";
import type { DeckSettings } from "./settings.js";

export interface TermsDeck extends LoweredDeck<TermsLayout> {
  /** Set if the whole deck is taken to be in the unit of a side file, which is then not converted. */
  readonly sharedUnit?: string;
}

/** Whether the deck's own lengths are in the unit of its side files, and whether that is beyond doubt. */
type Verdict = "shared" | "nm" | "perhaps nm";

/** A reading that makes a length this many times too large or too small for its deck cannot be meant. */
const ABSURD = 10;
/** Automatic orders seldom go higher. */
const HIGHEST_LIKELY_ORDER = 1000;
/** In nm. Anything smaller is a few atoms. */
const SMALLEST_LIKELY_RADIUS = 1;

const largest = (values: Iterable<number>): number =>
  [...values].reduce((a, b) => Math.max(a, Math.abs(b)), 0);
const largestRadius = ({ scatterers }: RunConfig): number => largest(scatterers.map(({ radius }) => radius));

/** Fits to measurements, and tables of n and k, hold only for wavelengths in nm. */
const needsNanometres = ({ particles }: RunConfig): boolean =>
  particles.some(
    (particle) =>
      "regions" in particle &&
      particle.regions.some(({ material }) => ["built-in", "index"].includes(material.kind)),
  );

/** Converting divides the size parameter x by `factor`. The likelier x is the nearer to 1, or the one that the order fits. */
function byWavelengths(written: RunConfig, order: number | undefined, factor: number): Verdict {
  const x = (2 * Math.PI * largestRadius(written)) / largest(written.wavelengths);
  if (x <= Math.max(Math.sqrt(factor), order ?? 0)) return "shared";
  return x > ABSURD * (order ?? HIGHEST_LIKELY_ORDER) ? "nm" : "perhaps nm";
}

/** The likelier reach of a map is the nearer to the wavelength and the size of the cluster. */
function byPoints(written: RunConfig, { values, unit }: WrittenLengths): Verdict {
  const wavelength = largest(written.wavelengths);
  const extent = largest(written.scatterers.map(({ position, radius }) => Math.hypot(...position) + radius));
  const reach = largest(values);
  if (wavelength < LEAST_IN_NANOMETRES || reach * Math.sqrt(unit.size) > Math.max(wavelength, extent))
    return "shared";
  return reach * ABSURD < extent ? "nm" : "perhaps nm";
}

function doubt({ unit, location }: WrittenLengths, finding: string): Diagnostic {
  return {
    code: "suspect-unit",
    cause: `This file is in ${unit.name}, and ${finding}.`,
    remedy: `Give this file and the deck in nm. Or, if the deck is all in ${unit.name}, take the unit out of the header.`,
    location,
  };
}

function useAsWritten(deck: DeckSettings): void {
  const { wavelengths, points } = deck.written;
  if (wavelengths) deck.wavelengths = [...wavelengths.values];
  if (points) deck.points = { kind: "list", coordinates: points.values };
}

/**
 * Scattering has no scale of its own, so a deck that is all in the µm of its side files is sound as it stands, while
 * one in nm needs them converted. Both readings are tried. `lower` shows the deck's settings to `adjust` before use.
 */
export async function inLikelierUnit(
  lower: (adjust: (deck: DeckSettings) => void) => Promise<TermsDeck>,
): Promise<TermsDeck> {
  const seen: DeckSettings[] = [];
  const converted = await lower((deck) => seen.push(deck)).catch(asRefusal);
  const [deck] = seen;
  const inNanometres = (...warnings: Diagnostic[]): TermsDeck => {
    if (converted instanceof Refusal) throw converted;
    return { ...converted, warnings: [...converted.warnings, ...warnings] };
  };
  const lists = [deck?.written.wavelengths, deck?.written.points].filter((list) => list !== undefined);
  const list = lists.find(({ unit, isMixed }) => unit.dimension === "length" && (unit.size !== 1 || isMixed));
  if (!list) return inNanometres();

  const { unit } = list;
  const isOneUnit = lists.every((other) => other.unit === unit && !other.isMixed);
  const written = isOneUnit ? await lower(useAsWritten).catch(asRefusal) : undefined;
  const unsure = doubt(list, `is converted to nm, but the deck's own lengths could be in ${unit.name} too`);
  if (!written || written instanceof Refusal || needsNanometres(written.runs[0])) {
    const isTiny = largestRadius(inNanometres().runs[0]) < SMALLEST_LIKELY_RADIUS;
    return isTiny ? inNanometres(unsure) : inNanometres();
  }

  const [run] = written.runs;
  const isSpectral = list === deck.written.wavelengths;
  const order = deck.orderTolerance === undefined ? deck.order : undefined;
  const verdict = isSpectral ? byWavelengths(run, order, unit.size) : byPoints(run, list);
  const isOnlyReading = isSpectral && converted instanceof Refusal;
  if (!isOnlyReading) {
    // Å and nm are too close for sizes to tell them apart.
    if (unit.size < 1)
      throw new Refusal(doubt(list, "the deck's own lengths could be in that unit or in nm"));
    if (verdict !== "shared") return verdict === "nm" ? inNanometres() : inNanometres(unsure);
  }
  const kept = doubt(list, "is not converted, as the deck's own lengths seem to be so too");
  return { ...written, warnings: [...written.warnings, kept], sharedUnit: unit.name };
}

/** The points of a sweep are compared with each other, so they must be read alike. */
export function refuseMixedReadings(decks: readonly Pick<TermsDeck, "sharedUnit">[], file: string): void {
  const unit = decks.find(({ sharedUnit }) => sharedUnit)?.sharedUnit;
  if (decks.every(({ sharedUnit }) => sharedUnit === unit)) return;
  throw new Refusal({
    code: "suspect-unit",
    cause: `Some points of the sweep seem to be in the ${unit} of a side file, and others in nm.`,
    remedy: `Give that file and the deck in nm. Or, if the deck is all in ${unit}, take the unit out of the header.`,
    location: { file },
  });
}
