import type { Vector3 } from "../../math/geometry.js";
import { type Container, drawCentre, nearestImage, squaredDistance } from "./container.js";
import { cubeRoot, exponential } from "./portable-math.js";
import { pushApart } from "./push-apart.js";
import type { RandomNumbers } from "./random-numbers.js";
import { shake } from "./shake.js";
import { SpherePile } from "./sphere-pile.js";

/** Spheres added one by one find room easily up to this volume fraction. Denser ones are added shrunk to it. */
const SEQUENTIAL_FRACTION = 0.3;
/** A sphere that finds no room in so many draws stays at the last, and is pushed clear later. */
const MOST_DRAWS = 300;
/** Halvings in the search for the densest packing, which is then known to about 1%. */
const BISECTIONS = 6;

/** In mean radii. */
const BLOCK_SIDE = 6;

/** Beyond this, a few spheres hold nearly all the volume. */
export const LARGEST_SIGMA = 1;

export type Packing =
  | { readonly kind: "packed"; readonly centres: Vector3[] }
  /** They could be packed with their volumes times `share`, which is below 1. */
  | { readonly kind: "jammed"; readonly share: number }
  /** A sphere of this radius is wider than the container. */
  | { readonly kind: "too-narrow"; readonly radius: number };

/** Radii whose logarithms are normal, about that of `median` and with the standard deviation `sigma`. */
export function logNormalRadii(
  count: number,
  median: number,
  sigma: number,
  random: RandomNumbers,
): Float64Array {
  return Float64Array.from({ length: count }, () =>
    sigma === 0 ? median : median * exponential(sigma * random.normal()),
  );
}

/** Random sequential addition, the largest first. It leaves little more unevenness at long range than a fluid has. */
function addOneByOne(pile: SpherePile, scale: number, random: RandomNumbers): void {
  const { container, centres, radii, grid, periods, firstFixed } = pile;
  const hasRoom = (i: number): boolean => {
    grid.search(centres, 3 * i, scale * radii[i]);
    for (let at = 0; at < grid.found.length; at++) {
      const j = grid.found.items[at];
      const contact = scale * (radii[i] + radii[j]);
      if (squaredDistance(centres, 3 * i, centres, 3 * j, periods) < contact * contact) return false;
    }
    return true;
  };
  if (firstFixed) grid.insert(0, centres, scale * radii[0]);
  const loose = [...radii.keys()].slice(firstFixed ? 1 : 0);
  for (const i of loose.sort((a, b) => radii[b] - radii[a] || a - b)) {
    for (let draw = 0; draw < MOST_DRAWS; draw++) {
      drawCentre(container, centres, 3 * i, radii[i], random);
      if (hasRoom(i)) break;
    }
    grid.insert(i, centres, scale * radii[i]);
  }
}

/** The spheres from block to block of space. Neighbours then lie close in memory, which makes large packings faster. */
function spatialOrder({ centres, radii, meanRadius, firstFixed }: SpherePile): number[] {
  const blocks = centres.map((value) => Math.floor(value / (BLOCK_SIDE * meanRadius)));
  const along = (axis: number, a: number, b: number): number => blocks[3 * a + axis] - blocks[3 * b + axis];
  const loose = [...radii.keys()].slice(firstFixed ? 1 : 0);
  loose.sort((a, b) => along(0, a, b) || along(1, a, b) || along(2, a, b) || a - b);
  return firstFixed ? [0, ...loose] : loose;
}

/** The largest factor on the radii, between `low` and 1, at which jammed spheres come apart. */
function loosestScale(pile: SpherePile, low: number): number {
  let [reached, failed] = [low, 1];
  while (!pushApart(pile, reached)) [reached, failed] = [reached / 2, reached];
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = (reached + failed) / 2;
    if (pushApart(pile, middle)) reached = middle;
    else failed = middle;
  }
  return reached;
}

/**
 * Places spheres of these radii at random in a container, without overlap.
 * @param firstFixed The first sphere lies at the origin.
 */
export function packSpheres(
  container: Container,
  radii: Float64Array,
  random: RandomNumbers,
  firstFixed = false,
): Packing {
  const largest = radii.reduce((most, radius) => Math.max(most, radius));
  if (largest > Math.min(...container.half)) return { kind: "too-narrow", radius: largest };
  const drawn = new SpherePile(container, radii, firstFixed);
  const shrunk = cubeRoot(SEQUENTIAL_FRACTION / drawn.fraction);
  addOneByOne(drawn, Math.min(1, shrunk), random);
  const order = spatialOrder(drawn);
  const pile = new SpherePile(
    container,
    Float64Array.from(order, (i) => radii[i]),
    firstFixed,
  );
  for (const [at, i] of order.entries()) pile.centres.set(drawn.centres.subarray(3 * i, 3 * i + 3), 3 * at);
  if (!pushApart(pile, 1)) return { kind: "jammed", share: loosestScale(pile, Math.min(0.9, shrunk)) ** 3 };
  shake(pile, random);
  const wrapped = pile.centres.map((value, at) => nearestImage(value, pile.periods[at % 3]));
  const centres = new Array<Vector3>(radii.length);
  for (const [at, i] of order.entries())
    centres[i] = [wrapped[3 * at], wrapped[3 * at + 1], wrapped[3 * at + 2]];
  return { kind: "packed", centres };
}
