import { describeError, TOLERATED_ERROR } from "../../observables/checks/wording.js";
import type { Trials } from "./trials.js";

/** A shape's own error has been judged already. It is named again only once it has grown by this factor. */
const MAGNIFIED = 2;

/** Warns where a resonance, a gap or a point nearby makes much of the error of a shape's T-matrix. */
export function warnOfShapes({ config, source, context }: Trials, error: number, tolerance: number): void {
  if (error <= Math.max(tolerance, TOLERATED_ERROR, MAGNIFIED * source.worstError())) return;
  const worst = source.shapes().reduce((most, shape) => (shape.error > most.error ? shape : most));
  const particle = config.particles[worst.particle];
  context.warn({
    code: "t-matrix-inaccurate",
    cause: `These results are more sensitive to the T-matrix of this shape than its own cross-sections are: they may be wrong by ${describeError(error)}.`,
    remedy: "Give the shape a finer tolerance=, or move whatever is closest to it further away.",
    location: particle.kind === "shape" ? particle.location : undefined,
  });
}
