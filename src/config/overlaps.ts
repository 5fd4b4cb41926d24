import { distance as distanceBetween } from "../math/geometry.js";
import { type Ball, forEachClosePair } from "./close-pairs.js";
import { type Diagnostic, describeLocation, Refusal, type Warn } from "./diagnostic.js";
import type { Particle, Scatterer } from "./particle.js";

type Placed = Pick<Scatterer, "particle" | "position" | "radius" | "container" | "location">;

/** Spheres set to touch may overlap by this share of their radii through the rounding of doubles alone. */
export const TOUCHING_TOLERANCE = 1e-12;

/** The most by which a number written with four significant digits is off, as a share of itself. */
const FOUR_DIGITS = 5e-4;

/** However far from the origin, rounding excuses no more than this share of the smaller radius. */
const MOST_ROUNDING = 0.02;

/** From this share of the smaller radius on, an overlap leaves no result worth having. */
const DEEP_OVERLAP = 0.1;

/** When this many pairs overlap the units are wrong, and counting all of them could take hours. */
const MOST_PAIRS = 1e7;

/** Whether two surfaces that cross by `depth` may have touched before their centres and radii were written down. */
export function isRounding(depth: number, a: Ball, b: Ball): boolean {
  if (depth <= TOUCHING_TOLERANCE * (a.radius + b.radius)) return true;
  if (depth > MOST_ROUNDING * Math.min(a.radius, b.radius)) return false;
  // The error of each coordinate counts as far as it lies along the line of centres.
  const moment = a.position.reduce(
    (sum, x, i) => sum + Math.abs(x - b.position[i]) * (Math.abs(x) + Math.abs(b.position[i])),
    0,
  );
  return depth <= FOUR_DIGITS * (a.radius + b.radius + moment / distanceBetween(a.position, b.position));
}

/** The index of the smallest sphere that wholly holds each sphere, but for rounding, if any does. */
export function findContainers(spheres: readonly Ball[]): (number | undefined)[] {
  const containers = new Array<number | undefined>(spheres.length).fill(undefined);
  let crossing = 0;
  forEachClosePair(spheres, 1, (first, second, distance) => {
    const [inner, outer] = spheres[first].radius < spheres[second].radius ? [first, second] : [second, first];
    const [small, large] = [spheres[inner].radius, spheres[outer].radius];
    if (small === large || !isRounding(distance + small - large, spheres[inner], spheres[outer]))
      return ++crossing < MOST_PAIRS;
    const known = containers[inner];
    if (known === undefined || large < spheres[known].radius) containers[inner] = outer;
    return true;
  });
  return containers;
}

function isWithin(scatterers: readonly Placed[], inner: number, outer: number): boolean {
  let around = scatterers[inner].container;
  while (around !== undefined && around !== outer) around = scatterers[around].container;
  return around === outer;
}

/** Whether any two scatterers side by side overlap so far that no result is valid. */
export function overlapsDeeply(scatterers: readonly Placed[]): boolean {
  let isDeep = false;
  forEachClosePair(scatterers, 1, (first, second, distance) => {
    const [a, b] = [scatterers[first], scatterers[second]];
    const depth = a.radius + b.radius - distance;
    isDeep = a.container === b.container && depth >= DEEP_OVERLAP * Math.min(a.radius, b.radius);
    return !isDeep;
  });
  return isDeep;
}

/** "Scatterers 1 (deck:7) and 2 (deck:8)" */
export function describePair(scatterers: readonly Placed[], first: number, second: number): string {
  const [a, b] = [first, second].map((index) => {
    const { location } = scatterers[index];
    return `${index + 1}${location ? ` (${describeLocation(location)})` : ""}`;
  });
  return `Scatterers ${a} and ${b}`;
}

/** What an overlap by this share of the smaller radius means for the result, to follow the sentence that states it. */
export function overlapVerdict(share: number, areSpheres: boolean): Pick<Diagnostic, "cause" | "remedy"> {
  const isDeep = share >= DEEP_OVERLAP;
  if (areSpheres) {
    return {
      cause: isDeep
        ? "The result is invalid: the method cannot join bodies."
        : "The result is approximate, and for metals it may be far off: the method cannot join bodies.",
      remedy:
        "Move them until they touch at most, or until one lies wholly within the other. A fused body can be given as a mesh.",
    };
  }
  return {
    cause: isDeep
      ? "The result is invalid, even if the bodies themselves are apart: their expansions hold only outside those spheres."
      : "Even if the bodies themselves are apart, the result is approximate, and may get worse as the order rises.",
    remedy:
      "Move them until those spheres touch at most. For a T-matrix file, check that the radius given is not too large.",
  };
}

/** The pairs of one kind that overlap, and the worst of them. */
interface Overlaps {
  count: number;
  worst?: { readonly first: number; readonly second: number; readonly depth: number; readonly share: number };
}

function warnOf(
  { count, worst }: Overlaps,
  areSpheres: boolean,
  scatterers: readonly Placed[],
  warn: Warn,
): void {
  if (!worst) return;
  const pair = describePair(scatterers, worst.first, worst.second);
  const subject = areSpheres ? pair : `${pair} have circumscribing spheres that`;
  const depth = `${Number(worst.depth.toPrecision(4))}, or ${Number((100 * worst.share).toPrecision(3))}% of the smaller radius`;
  const pairs =
    count === 1
      ? "1 pair in all"
      : `${count}${count < MOST_PAIRS ? "" : " or more"} pairs in all, none worse`;
  const { cause, remedy } = overlapVerdict(worst.share, areSpheres);
  warn({
    code: "overlap",
    cause: `${subject} overlap by a depth of ${depth}; ${pairs}. ${cause}`,
    remedy,
    location: scatterers[worst.second].location,
  });
}

/**
 * Warns of the worst pair of spheres that overlap, and of the worst pair of other particles whose circumscribing
 * spheres do. A scatterer may lie within its containers. Two others with one centre are refused, since the coupling
 * between them is infinite.
 *
 * @param particles Without them, all are spheres.
 */
export function checkOverlaps(
  scatterers: readonly Placed[],
  warn: Warn,
  particles?: readonly Particle[],
): void {
  const [ofSpheres, ofOthers]: Overlaps[] = [{ count: 0 }, { count: 0 }];
  const isSphere = ({ particle }: Placed): boolean => !particles || particles[particle].kind === "sphere";
  forEachClosePair(scatterers, 1, (first, second, distance) => {
    const [a, b] = [scatterers[first], scatterers[second]];
    const nested = isWithin(scatterers, first, second) || isWithin(scatterers, second, first);
    const depth = nested ? distance - Math.abs(a.radius - b.radius) : a.radius + b.radius - distance;
    if (isRounding(depth, a, b)) return true;
    if (!nested && distance <= TOUCHING_TOLERANCE * (a.radius + b.radius)) {
      throw new Refusal({
        code: "same-centre",
        cause: `${describePair(scatterers, first, second)} have the same centre.`,
        remedy: "Move or delete one of them, or write them as one coated sphere.",
        location: b.location,
      });
    }
    const overlaps = isSphere(a) && isSphere(b) ? ofSpheres : ofOthers;
    const share = depth / Math.min(a.radius, b.radius);
    if (share > (overlaps.worst?.share ?? 0)) overlaps.worst = { first, second, depth, share };
    return ++overlaps.count < MOST_PAIRS;
  });
  // The deeper comes first: of two warnings at one line, only the first is shown.
  for (const overlaps of [ofSpheres, ofOthers].sort((a, b) => (b.worst?.share ?? 0) - (a.worst?.share ?? 0)))
    warnOf(overlaps, overlaps === ofSpheres, scatterers, warn);
}
