import { Refusal, type Warn } from "../config/diagnostic.js";
import type { ShapedParticle } from "../config/particle.js";
import type { ShapeMethod } from "../config/shape.js";
import { roundedUp } from "../config/stated-error.js";
import { DEFAULT_TOLERANCE } from "./imbedding/refinement.js";
import { EDGE_LAG, EDGED_TOLERANCE, SMOOTH_TOLERANCE } from "./null-field/accuracy.js";

export interface Attained {
  readonly method: ShapeMethod;
  readonly error: number;
  readonly wavelength: number;
  /** Imbedding stood in for the null-field method. */
  readonly fellBack: boolean;
}

/** A result that misses its tolerance is given with a warning up to this estimated error, and refused beyond. */
const LARGEST_UNASKED_ERROR = 0.02;

const percent = (error: number): string => `${Number((100 * error).toPrecision(12))}%`;

/** What the user may expect of a method. The null-field method applies a tolerance to the change between orders. */
function promisedError({ regions, tolerance }: ShapedParticle, method: ShapeMethod): number {
  if (method === "imbedding") return tolerance ?? DEFAULT_TOLERANCE;
  const edged = regions[0].shape.kind === "cylinder";
  return tolerance === undefined
    ? edged
      ? EDGED_TOLERANCE
      : SMOOTH_TOLERANCE
    : tolerance * (edged ? EDGE_LAG : 1);
}

/** Warns of a result that is worse than promised, or refuses it. One from the cache is judged alike. */
export function judgeAccuracy(particle: ShapedParticle, attained: Attained, warn: Warn): void {
  const { location, tolerance } = particle;
  const { method, error, wavelength, fellBack } = attained;
  const promised = promisedError(particle, method);
  const stated = roundedUp(error);
  const outcome =
    `At the wavelength ${Number(wavelength.toPrecision(6))} ${fellBack ? "the null-field method did not converge, and " : ""}` +
    `the cross-sections of this shape by method=${method} have an estimated error of ${percent(stated)}`;
  if (error <= promised) {
    if (!fellBack) return;
    const remedy = "Add method=imbedding to the shape to save the failed attempt.";
    warn({ code: "imbedding-fallback", cause: `${outcome}.`, remedy, location });
    return;
  }
  const cause = `${outcome}, not ${percent(promised)}.`;
  const longer =
    method === "imbedding" && tolerance === undefined
      ? " With any tolerance= the search may go on for an hour, so a finer one may be met too."
      : " Sharp edges, slender bodies and metals converge slowly.";
  const remedy = `If that error will do, give the shape tolerance=${stated}.${longer}`;
  if (error > LARGEST_UNASKED_ERROR)
    throw new Refusal({ code: "t-matrix-not-converged", cause, remedy, location });
  warn({ code: "t-matrix-inaccurate", cause, remedy, location });
}
