import type { Particle, Scatterer } from "../../config/particle.js";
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
  /** An imported particle's spheroid, in which the field is left at zero. */
  readonly blankedAspect?: number;
  /** Within this distance of the centre of a particle that is no sphere, its outgoing series is not summed. */
  readonly voidRadius: number;
  /** A homogeneous spheroid whose field is computed up to its surface. */
  readonly spheroid?: SpheroidOutline | undefined;
}

export interface SpheroidOutline {
  readonly a: number;
  readonly c: number;
  /** Within this distance of the centre, a surface integral takes the place of the outgoing series. */
  readonly reach: number;
}

/**
 * The outgoing series of a spheroid converges as (focal distance/r)ⁿ, so at the tip of a slender one hardly at all. It
 * is left to the points at which that ratio is below 1/1.4.
 */
const FOCAL_REACH = 1.4;

function spheroidOutline(
  particle: Particle,
  { radius, selection = [] }: Scatterer,
): SpheroidOutline | undefined {
  if (particle.kind !== "shape" || particle.regions.length > 1 || selection.length > 0) return undefined;
  const [{ shape }] = particle.regions;
  if (shape.kind !== "spheroid") return undefined;
  const { a, c } = shape;
  return { a, c, reach: Math.max(radius, a, c, FOCAL_REACH * Math.sqrt(Math.abs(a * a - c * c))) };
}

export const OUTSIDE = -1;

export function outlinesOf({ scatterers, particles }: RunConfig): Outline[] {
  return scatterers.map((scatterer) => {
    const { particle: index, position, radius, container, orientation, blankedAspect } = scatterer;
    const particle = particles[index];
    return {
      kind: particle.kind,
      position,
      radius,
      radii: particle.kind === "sphere" ? particle.regions.map((region) => region.radius) : [],
      container: container ?? OUTSIDE,
      orientation: orientation ?? [0, 0, 0],
      blankedAspect,
      voidRadius: radius,
      spheroid: container === undefined ? spheroidOutline(particle, scatterer) : undefined,
    };
  });
}

function within({ position }: Outline, radius: number, point: Vector3, closed: boolean): boolean {
  const square =
    (point[0] - position[0]) ** 2 + (point[1] - position[1]) ** 2 + (point[2] - position[2]) ** 2;
  return closed ? square <= radius * radius : square < radius * radius;
}

export function inOwnAxes(
  { position, orientation }: Pick<Outline, "position" | "orientation">,
  point: Vector3,
): Vector3 {
  return rotate(minus(point, position), inverseRotation(orientation));
}

function inBlankedSpheroid(outline: Outline, point: Vector3): boolean {
  if (outline.blankedAspect === undefined) return false;
  const [x, y, z] = inOwnAxes(outline, point);
  return Math.max(1, outline.blankedAspect) ** 2 * (x * x + y * y) + z * z < outline.radius ** 2;
}

function inSpheroid({ a, c }: SpheroidOutline, [x, y, z]: Vector3, closed: boolean): boolean {
  const square = (x / a) ** 2 + (y / a) ** 2 + (z / c) ** 2;
  return closed ? square <= 1 : square < 1;
}

export interface Place {
  /** The innermost sphere or spheroid around the point, or OUTSIDE. Of overlapping ones, the first. */
  readonly scatterer: number;
  /** The region of a sphere, from the core outward. */
  readonly region: number;
  /** The spheroids whose fields at the point are surface integrals. */
  readonly nearSpheroids: readonly number[];
  /** The other particles whose outgoing series may not be summed at the point. */
  readonly nearShapes: readonly number[];
  /** An imported particle's series is summed here, though within its circumscribing sphere. */
  readonly isDoubtful?: boolean;
}

const inside = (scatterer: number): Place => ({ scatterer, region: 0, nearSpheroids: [], nearShapes: [] });

/** @param closed whether a point on a surface is inside it */
export function locate(
  outlines: readonly Outline[],
  point: Vector3,
  closed: boolean,
  container = OUTSIDE,
): Place {
  const nearShapes: number[] = [];
  const nearSpheroids: number[] = [];
  let isDoubtful = false;
  for (let j = 0; j < outlines.length; j++) {
    const outline = outlines[j];
    const { spheroid, radius, voidRadius } = outline;
    const reach = spheroid?.reach ?? Math.max(radius, voidRadius);
    if (outline.container !== container || !within(outline, reach, point, closed)) continue;
    if (spheroid) {
      if (inSpheroid(spheroid, inOwnAxes(outline, point), closed)) return inside(j);
      nearSpheroids.push(j);
    } else if (outline.kind === "sphere") return locate(outlines, point, closed, j);
    else if (inBlankedSpheroid(outline, point)) return inside(j);
    else if (within(outline, voidRadius, point, closed)) nearShapes.push(j);
    else isDoubtful = true;
  }
  if (container === OUTSIDE) return { scatterer: OUTSIDE, region: 0, nearSpheroids, nearShapes, isDoubtful };
  const sphere = outlines[container];
  const region = sphere.radii.findIndex(
    (radius) => radius >= sphere.radius || within(sphere, radius, point, closed),
  );
  return { scatterer: container, region, nearSpheroids, nearShapes, isDoubtful };
}
