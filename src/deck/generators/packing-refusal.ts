import { Refusal, type SourceLocation } from "../../config/diagnostic.js";
import type { Vector3 } from "../../math/geometry.js";
import type { Packing } from "./packing.js";

const shown = (value: number): number => Number(value.toPrecision(3));

/** How a deck speaks of a packing that it asks for. */
export interface PackingRequest {
  readonly count: number;
  /** By the dialect's own definition. */
  readonly fraction: number;
  readonly location: SourceLocation;
}

/** The centres of a packing, or the reason for which there are none. @throws Refusal */
export function packedCentres(packing: Packing, { count, fraction, location }: PackingRequest): Vector3[] {
  if (packing.kind === "packed") return packing.centres;
  if (packing.kind === "too-narrow") {
    throw new Refusal({
      code: "unreachable-cluster",
      cause: `The container is narrower than its largest sphere, of radius ${shown(packing.radius)}.`,
      remedy: "Make the container larger or less slender, or the sizes less spread.",
      location,
    });
  }
  throw new Refusal({
    code: "unreachable-cluster",
    cause: `These ${count} spheres jam at a volume fraction of about ${shown(fraction * packing.share)}, short of the ${shown(fraction)} that is asked for.`,
    remedy: "Ask for less. Hard walls waste room, so more spheres, or periodic walls, pack more densely.",
    location,
  });
}
