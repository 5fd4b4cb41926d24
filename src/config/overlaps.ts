import { type Ball, forEachClosePair } from "./close-pairs.js";
import { describeLocation, Refusal, type Warn } from "./diagnostic.js";
import type { Scatterer } from "./particle.js";

type Placed = Pick<Scatterer, "position" | "radius" | "container" | "location">;

/** Spheres set to touch may overlap by this share of their radii through the rounding of doubles alone. */
export const TOUCHING_TOLERANCE = 1e-12;

/** When this many pairs overlap the units are wrong, and counting all of them could take hours. */
const MOST_PAIRS = 1e7;

/** The index of the smallest sphere that wholly holds each sphere, if any does. */
export function findContainers(spheres: readonly Ball[]): (number | undefined)[] {
  const containers = new Array<number | undefined>(spheres.length).fill(undefined);
  let crossing = 0;
  forEachClosePair(spheres, 1, (first, second, distance) => {
    const [inner, outer] = spheres[first].radius < spheres[second].radius ? [first, second] : [second, first];
    const [small, large] = [spheres[inner].radius, spheres[outer].radius];
    if (small === large || distance + small > large * (1 + TOUCHING_TOLERANCE))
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

/** "Scatterers 1 (deck:7) and 2 (deck:8)" */
export function describePair(scatterers: readonly Placed[], first: number, second: number): string {
  const [a, b] = [first, second].map((index) => {
    const { location } = scatterers[index];
    return `${index + 1}${location ? ` (${describeLocation(location)})` : ""}`;
  });
  return `Scatterers ${a} and ${b}`;
}

/**
 * Warns once of circumscribing spheres that overlap, naming the worst pair. A scatterer may lie within its
 * containers. Two others with one centre are refused, since the coupling between them is infinite.
 */
export function checkOverlaps(scatterers: readonly Placed[], warn: Warn): void {
  let count = 0;
  let worst = { first: 0, second: 0, depth: 0, share: 0 };
  forEachClosePair(scatterers, 1, (first, second, distance) => {
    const [a, b] = [scatterers[first].radius, scatterers[second].radius];
    const nested = isWithin(scatterers, first, second) || isWithin(scatterers, second, first);
    const depth = nested ? distance - Math.abs(a - b) : a + b - distance;
    if (depth <= TOUCHING_TOLERANCE * (a + b)) return true;
    if (!nested && distance <= TOUCHING_TOLERANCE * (a + b)) {
      throw new Refusal({
        code: "same-centre",
        cause: `${describePair(scatterers, first, second)} have the same centre.`,
        remedy: "Move or delete one of them, or write them as one coated sphere.",
        location: scatterers[second].location,
      });
    }
    const share = depth / Math.min(a, b);
    if (share > worst.share) worst = { first, second, depth, share };
    return ++count < MOST_PAIRS;
  });
  if (count === 0) return;
  const pairs =
    count === 1 ? "1 pair overlaps" : `${count}${count < MOST_PAIRS ? "" : " or more"} pairs overlap`;
  const depth = `${Number(worst.depth.toPrecision(4))}, or ${Number((100 * worst.share).toPrecision(3))}% of the smaller radius`;
  warn({
    code: "overlap",
    cause: `${describePair(scatterers, worst.first, worst.second)} overlap by a depth of ${depth}; ${pairs} in all, none worse.`,
    remedy:
      "The method holds only while circumscribing spheres stay apart: separate them, unless this is rounding.",
    location: scatterers[worst.second].location,
  });
}
