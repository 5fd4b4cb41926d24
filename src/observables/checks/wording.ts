import { describeLocation } from "../../config/diagnostic.js";
import type { Scatterer } from "../../config/particle.js";
import type { Member } from "../../schemes/cluster.js";

/** An estimated relative error above this gets a warning. Below it the choice of orders is the user's own. */
export const TOLERATED_ERROR = 0.01;

/** The same for an estimate that is an extrapolation, good to a factor of about two. */
export const TOLERATED_ESTIMATE = 0.02;

export const rounded = (value: number): number => Number(value.toPrecision(3));

export const describeError = (error: number): string =>
  error < 0.5 ? `about ${Number((100 * error).toPrecision(2))}%` : "half or more";

/** "scatterer 2 (deck:8)". Which one is worst changes with the wavelength, so it is not a warning's own location. */
export function describeScatterer(scatterers: readonly Scatterer[], index: number): string {
  const { location } = scatterers[index];
  return `scatterer ${index + 1}${location ? ` (${describeLocation(location)})` : ""}`;
}

export const RAISE_ORDER = "MultipoleCutoff, or a negative mie_epsilon in an MSTM deck";

/** A T-matrix that ends below its scatterer's order gains nothing from a higher one. */
export function remedyForOrder({ body, port }: Member): string {
  return body.knownOrder < port.order
    ? "Its T-matrix ends at that order: give it one with more, or widen the distance."
    : `Raise the order (${RAISE_ORDER}) until the results settle, or run with --converge.`;
}
