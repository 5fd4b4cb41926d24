import { enclosingOrder } from "../../config/automatic-orders.js";
import { checkOverlaps } from "../../config/overlaps.js";
import { LEFT_CIRCULAR, LINEAR_X, LINEAR_Y, RIGHT_CIRCULAR } from "../../config/polarisations.js";
import type { RunConfig, SchemeName } from "../../config/run-config.js";
import type { TermsLayout } from "../../config/terms-layout.js";
import { mediumAt } from "../../particles/mie/region.js";
import { realWavenumber } from "../../waves/medium.js";
import { Findings } from "../findings.js";
import type { InputFiles, SourceText } from "../input-files.js";
import type { LoweredDeck } from "../lowered-deck.js";
import { nestScatterers } from "../nests.js";
import { lowerAngular } from "./angular-keywords.js";
import { checkBeam } from "./beam.js";
import { checkCombinations, checkContacts } from "./combinations.js";
import { lowerConfigurations } from "./configurations.js";
import { checkDeckSize } from "./deck-size.js";
import { inLikelierUnit, type TermsDeck } from "./deck-unit.js";
import { findDifferences, noteOfNests } from "./differences.js";
import { lowerEmitters } from "./emitters.js";
import { isInForce } from "./keywords.js";
import { lowerDefinitions } from "./lists.js";
import { readDeck } from "./read-deck.js";
import { lowerRequests } from "./requests.js";
import type { DeckSettings } from "./settings.js";
import { checkPlacement, lowerSurroundings } from "./surroundings.js";

const SCHEMES: readonly SchemeName[] = ["direct", "inversion", "stout", "mackowski"];

const POLARISATIONS = [
  [1, LINEAR_X],
  [-1, LINEAR_Y],
  [2, RIGHT_CIRCULAR],
  [-2, LEFT_CIRCULAR],
] as const;

function lowerLayout(deck: DeckSettings): TermsLayout {
  const { layout } = deck;
  return {
    ...layout,
    orderColumns: deck.order,
    negligibleShare: deck.orderTolerance === undefined ? layout.negligibleShare : undefined,
    averagedMap: isInForce(deck, "MapOaQuantity") ? layout.averagedMap : { E: false, B: false, C: false },
    dumpScattered: isInForce(deck, "DumpScaCoeff"),
    dumpIncident: isInForce(deck, "DumpIncCoeff"),
  };
}

/** The table of a scattering matrix's expansion has rows for the order about the origin, which must be known in advance. */
function withExpansionRows(run: RunConfig): RunConfig {
  const { orderTolerance, requests, host, sizes = [{ scale: 1 }] } = run;
  if (orderTolerance === undefined || !requests.randomOrientation) return run;
  const largest = (values: number[]): number => values.reduce((most, value) => Math.max(most, value));
  const wavenumber = largest(run.wavelengths.map((wavelength) => realWavenumber(mediumAt(host, wavelength))));
  return {
    ...run,
    collectiveOrder: enclosingOrder(
      { scatterers: (run.samples ?? [run]).flatMap(({ scatterers = [] }) => scatterers) },
      wavenumber * largest(sizes.map(({ scale }) => scale)),
      orderTolerance,
    ),
  };
}

/**
 * A TERMS deck and its side files as one run. All of their errors are thrown in one `Refusal`.
 * @param memory The bytes that its solve may use, if it is to be solved here.
 */
export function lowerTermsDeck(
  source: SourceText,
  files: InputFiles,
  orderTolerance?: number,
  memory = Number.POSITIVE_INFINITY,
): Promise<TermsDeck> {
  return inLikelierUnit((adjust) => lowerAdjusted(source, files, adjust, memory, orderTolerance));
}

async function lowerAdjusted(
  source: SourceText,
  files: InputFiles,
  adjust: (deck: DeckSettings) => void,
  memory: number,
  orderTolerance?: number,
): Promise<LoweredDeck<TermsLayout>> {
  const findings = new Findings();
  const { warn } = findings;
  const deck = readDeck(source, files, findings);
  checkDeckSize(deck, findings);
  deck.orderTolerance = orderTolerance ?? deck.orderTolerance;
  adjust(deck);
  const definitions = await lowerDefinitions({ deck, files, warn }, findings);
  const listed = lowerConfigurations(deck, definitions, findings, memory);
  const nested = findings.attempt(() => listed.map((each) => nestScatterers(each, deck.wavelengths)));
  const clusters = nested ?? listed;
  const [cluster] = clusters;
  const surroundings = lowerSurroundings(deck, definitions, findings);
  checkBeam(deck, definitions.host, warn);
  checkCombinations(deck, cluster, findings);
  const angular = lowerAngular(deck, cluster, findings);
  const decayRates = lowerEmitters(deck, { ...cluster, host: definitions.host }, findings);
  for (const each of nested ?? []) checkContacts(deck, each, findings);
  // The first configuration with an overlap speaks for all.
  const known = findings.warnings.length;
  for (const { scatterers, particles } of nested ?? []) {
    if (findings.warnings.length === known)
      findings.attempt(() => checkOverlaps(scatterers, warn, particles));
  }
  findings.refuseIfFailed();

  const { mode, polarisation } = deck.layout;
  const run: RunConfig = {
    wavelengths: deck.wavelengths,
    host: definitions.host,
    surroundings,
    ...cluster,
    // Polarimetry needs the collective T-matrix, which the direct scheme does not form.
    scheme: mode === 3 && deck.scheme === 0 ? "inversion" : SCHEMES[deck.scheme],
    collectiveOrder: mode === 1 ? deck.order : deck.collectiveOrder,
    orderTolerance: deck.orderTolerance,
    incidences: deck.incidences,
    polarisations: POLARISATIONS.filter(([p]) => mode === 2 || p === polarisation).map(([, field]) => field),
    beam: deck.beam,
    sizes: angular.sizes,
    samples: clusters.length > 1 ? clusters : undefined,
    requests: {
      ...lowerRequests(deck),
      ...angular.requests,
      decayRates,
      outgoingLight: surroundings && mode === 2 ? { hemispheres: true, directions: [] } : undefined,
    },
  };
  for (const each of clusters) checkPlacement(deck, { ...run, ...each }, findings);
  return {
    runs: [withExpansionRows(run)],
    layout: lowerLayout(deck),
    warnings: findings.warnings,
    differences: [...noteOfNests(clusters), ...(surroundings ? [] : findDifferences(deck, run))],
  };
}
