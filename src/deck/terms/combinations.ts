import { forEachClosePair } from "../../config/close-pairs.js";
import type { Material } from "../../config/material.js";
import { describePair, TOUCHING_TOLERANCE } from "../../config/overlaps.js";
import type { Findings } from "../findings.js";
import { contactFault } from "../material-checks.js";
import { isInForce } from "./keywords.js";
import type { Cluster } from "./scatterers.js";
import { type DeckSettings, placeOf } from "./settings.js";

/** Refuses keywords that are each sound, but not together. */
export function checkCombinations(deck: DeckSettings, { scatterers }: Cluster, findings: Findings): void {
  const refuse = (keyword: string, cause: string, remedy: string): void =>
    findings.error({ code: "conflicting-keywords", cause, remedy, location: placeOf(deck, keyword) });
  const isPolarimetry = deck.layout.mode === 3;
  if (isPolarimetry && deck.wavelengths.length > 1 && deck.incidences.length > 1) {
    const cause =
      "The files of mode 3 have no room for several wavelengths together with several incidences.";
    refuse("Incidence", cause, "Run one wavelength, or one incidence, at a time.");
  }
  if (deck.beam && isPolarimetry) {
    refuse(
      "GaussianBeam",
      "The phase matrix of mode 3 is that of a plane wave.",
      "Remove the beam, or use mode 1 or 2.",
    );
  }
  if (deck.beam && isInForce(deck, "MapOaQuantity")) {
    refuse("GaussianBeam", "MapOaQuantity averages over plane waves, not beams.", "Remove one of the two.");
  }
  if (isInForce(deck, "DumpStagedA") && scatterers.some(({ container }) => container !== undefined)) {
    const cause =
      "The matrix of DumpStagedA has no rows for the waves inside a sphere that holds other scatterers.";
    refuse("DumpStagedA", cause, "Remove DumpStagedA.");
  }
}

/** Refuses a non-local sphere that touches another metal one. */
export function checkContacts(
  deck: DeckSettings,
  { particles, scatterers }: Cluster,
  findings: Findings,
): void {
  const surfaces = particles.map((particle): Material | undefined =>
    particle.kind === "sphere" ? particle.regions.at(-1)?.material : undefined,
  );
  if (!surfaces.some((material) => material?.kind === "non-local")) return;
  forEachClosePair(scatterers, 1 + TOUCHING_TOLERANCE, (first, second) => {
    // Only neighbours in one medium can touch. `nestScatterers` has judged an inclusion against its container.
    if (scatterers[first].container !== scatterers[second].container) return true;
    const [a, b] = [first, second].map((index) => surfaces[scatterers[index].particle]);
    const fault = a && b && contactFault(a, b, deck.wavelengths);
    if (!fault) return true;
    findings.error({
      code: "unsupported-material",
      cause: `${describePair(scatterers, first, second)} are in contact. ${fault}.`,
      remedy: "Leave a gap between them, or make the metal local.",
      location: scatterers[second].location,
    });
    return false;
  });
}
