import type { RunConfig } from "../../config/run-config.js";
import { type EulerAngles, inverseRotation, minus, rotate, type Vector3 } from "../../math/geometry.js";

/** What a map needs to know of a scatterer's extent. */
export interface Outline {
  readonly kind: "sphere" | "imported" | "shape";
  readonly position: Vector3;
  readonly radius: number;
  /** Spheres: the radii of the regions, from the core outward. */
  readonly radii: readonly number[];
  readonly container: number;
  readonly orientation: EulerAngles;
  readonly blankedAspect: number;
}

export const OUTSIDE = -1;

export function outlinesOf({ scatterers, particles }: RunConfig): Outline[] {
  return scatterers.map(({ particle: index, position, radius, container, orientation, blankedAspect }) => {
    const particle = particles[index];
    return {
      kind: particle.kind,
      position,
      radius,
      radii: particle.kind === "sphere" ? particle.regions.map((region) => region.radius) : [],
      container: container ?? OUTSIDE,
      orientation: orientation ?? [0, 0, 0],
      blankedAspect: blankedAspect ?? 1,
    };
  });
}

function within({ position }: Outline, radius: number, point: Vector3, closed: boolean): boolean {
  const square =
    (point[0] - position[0]) ** 2 + (point[1] - position[1]) ** 2 + (point[2] - position[2]) ** 2;
  return closed ? square <= radius * radius : square < radius * radius;
}

export function inOwnAxes({ position, orientation }: Outline, point: Vector3): Vector3 {
  return rotate(minus(point, position), inverseRotation(orientation));
}

function inBlankedSpheroid(outline: Outline, point: Vector3): boolean {
  const [x, y, z] = inOwnAxes(outline, point);
  return outline.blankedAspect ** 2 * (x * x + y * y) + z * z < outline.radius ** 2;
}

export interface Place {
  /** The innermost sphere or blanked spheroid around the point, or OUTSIDE. Of overlapping ones, the first. */
  readonly scatterer: number;
  /** The region of a sphere, from the core outward. */
  readonly region: number;
  /** The shaped particles whose circumscribing spheres hold the point, so that their outgoing series may diverge. */
  readonly nearShapes: readonly number[];
}

/** @param closed whether a point on a surface is inside it */
export function locate(
  outlines: readonly Outline[],
  point: Vector3,
  closed: boolean,
  container = OUTSIDE,
): Place {
  const nearShapes: number[] = [];
  for (let j = 0; j < outlines.length; j++) {
    const outline = outlines[j];
    if (outline.container !== container || !within(outline, outline.radius, point, closed)) continue;
    if (outline.kind === "shape") nearShapes.push(j);
    else if (outline.kind === "sphere") return locate(outlines, point, closed, j);
    else if (inBlankedSpheroid(outline, point)) return { scatterer: j, region: 0, nearShapes: [] };
  }
  if (container === OUTSIDE) return { scatterer: OUTSIDE, region: 0, nearShapes };
  const sphere = outlines[container];
  const region = sphere.radii.findIndex(
    (radius) => radius >= sphere.radius || within(sphere, radius, point, closed),
  );
  return { scatterer: container, region, nearShapes };
}
