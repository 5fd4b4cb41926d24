import type { Requests } from "../../config/run-config.js";
import { isInForce } from "./keywords.js";
import type { DeckSettings } from "./settings.js";

function crossSectionRequests(deck: DeckSettings): Requests {
  const centred = isInForce(deck, "ScattererCentredCrossSections");
  // The averages are over plane waves, and would pass for those of the beam.
  const averaged = deck.scheme > 0 && !deck.beam;
  return {
    crossSections: centred ? "scatterers" : "origin",
    regionAbsorption: true,
    orientationAverage: averaged && (!centred || deck.scheme === 3),
    centredAverage: averaged && centred,
  };
}

function modeRequests(deck: DeckSettings): Requests {
  const { mode, averagedMap } = deck.layout;
  if (mode === 2) return crossSectionRequests(deck);
  if (mode === 3)
    return { polarimetry: deck.scatteringAngles ?? deck.incidences.map(({ angles }) => angles) };
  const averaged = isInForce(deck, "MapOaQuantity") && Object.values(averagedMap).includes(true);
  return { nearField: { points: deck.points, fixed: true, averaged } };
}

export function lowerRequests(deck: DeckSettings): Requests {
  const dumpsCollective = isInForce(deck, "DumpCollectiveTmatrix");
  const weights = deck.given.has("DisableStoutBalancing") ? {} : { balanceScale: deck.balanceScale };
  return {
    ...modeRequests(deck),
    collectiveTMatrix: dumpsCollective,
    collectivePolarisability: dumpsCollective,
    particleMatrix: isInForce(deck, "DumpPrestagedA"),
    systemMatrix: isInForce(deck, "DumpStagedA") ? weights : undefined,
    coefficients: isInForce(deck, "DumpScaCoeff") || isInForce(deck, "DumpIncCoeff"),
  };
}
