import { Refusal, type SourceLocation } from "./diagnostic.js";

/** Every job is listed before the first is run. */
export const MOST_JOBS = 1e7;

/** @param jobs Those of a deck that have been counted so far. */
export function checkJobCount(jobs: number, location?: SourceLocation): void {
  if (jobs <= MOST_JOBS) return;
  throw new Refusal({
    code: "too-large",
    cause: `The deck has ${jobs} or more combinations of a wavelength, a size, a configuration and a step of a sweep or loop, and the limit is ${MOST_JOBS}.`,
    remedy: "Ask for fewer of them, or share them out between several decks.",
    location,
  });
}
