import { Refusal, type SourceLocation, type Warn } from "../config/diagnostic.js";
import { describePair, TOUCHING_TOLERANCE } from "../config/overlaps.js";
import type { Particle, Scatterer } from "../config/particle.js";
import type { RunConfig } from "../config/run-config.js";
import type { LatticeVectors } from "../config/surroundings.js";
import { minus } from "../math/geometry.js";
import { wayOf } from "../schemes/surroundings/background.js";
import { layerOf, stackAt } from "../schemes/surroundings/environment.js";
import { reciprocalReach } from "../schemes/surroundings/ewald.js";
import { Lattice } from "../schemes/surroundings/lattice.js";
import type { Stack } from "../schemes/surroundings/stack.js";
import { asRefusal } from "./findings.js";

/** Where a deck sets each part of the problem. */
export interface SurroundingsPlaces {
  readonly layers: SourceLocation;
  readonly lattice: SourceLocation;
  readonly incidence: SourceLocation;
}

/** A cell whose area is below this share of the square of its longer side is a line, or takes hours to sum. */
const THINNEST_CELL = 1e-6;

/**
 * The integrals over plane waves take a time that grows as the number of layers times their optical thickness, and
 * beside a metal as the square of that number. Past `count` layers, only a thin stack of dielectrics is taken on.
 */
const MOST_LAYERS = { count: 1000, timesWavelengths: 5e4 };

function checkLayerCount(stack: Stack): void {
  const { top: count, media, permittivities } = stack;
  if (count <= MOST_LAYERS.count) return;
  const path = media.slice(1, -1).reduce((sum, { left }, at) => sum + left.re * stack.thickness(at + 1), 0);
  const [wavelengths, most] = [path / (2 * Math.PI), MOST_LAYERS.timesWavelengths / count];
  const hasMetal = permittivities.some(({ re }) => re <= 0);
  if (wavelengths <= most && !hasMetal) return;
  throw new Refusal({
    code: "too-large",
    cause: `There are ${count} layers, ${hasMetal ? "with a metal among them" : `${Number(wavelengths.toPrecision(3))} wavelengths thick`}. The limit is ${MOST_LAYERS.count}, unless all are dielectrics and ${Number(most.toPrecision(3))} wavelengths thick at most.`,
    remedy:
      "Leave out the deep layers that the light does not reach, or merge thin ones into an effective medium.",
  });
}

/** Gives a place to the refusals of `step` that have none. */
function locatedAt<Value>(location: SourceLocation, step: () => Value): Value {
  try {
    return step();
  } catch (thrown) {
    throw new Refusal(
      ...asRefusal(thrown).diagnostics.map((one) => ({ ...one, location: one.location ?? location })),
    );
  }
}

function warnOfCrossings(
  stack: Stack,
  outer: readonly Scatterer[],
  particles: readonly Particle[],
  warn: Warn,
): void {
  const share = ({ position, radius }: Scatterer): number => 1 - stack.clearance(position[2]) / radius;
  const crossing = outer.filter(
    (one) => share(one) > TOUCHING_TOLERANCE * (1 + Math.abs(one.position[2]) / one.radius),
  );
  if (crossing.length === 0) return;
  const worst = crossing.reduce((most, one) => (share(one) > share(most) ? one : most));
  const isSphere = particles[worst.particle].kind === "sphere";
  const others = crossing.length > 1 ? `; ${crossing.length} cross in all, none further` : "";
  warn({
    code: "crosses-boundary",
    cause: `${isSphere ? "This sphere" : "The circumscribing sphere of this particle"} crosses a boundary between layers by ${Number((100 * share(worst)).toPrecision(3))}% of its radius${others}.`,
    remedy: isSphere
      ? "The method holds only for a sphere within one layer: move it, unless this is rounding."
      : "The result is then approximate, and wrong if the particle itself crosses. See how it changes with the multipole order.",
    location: worst.location,
  });
}

function checkCell(vectors: LatticeVectors, scatterers: readonly Scatterer[], warn: Warn): void {
  const lattice = new Lattice(vectors);
  if (!(lattice.area > THINNEST_CELL * Math.max(...vectors.map(([x, y]) => x * x + y * y)))) {
    throw new Refusal({
      code: "bad-value",
      cause: "The two vectors of the lattice span no area, or next to none.",
      remedy: "Give the cell two sides of a length above zero that are not parallel.",
    });
  }
  let worst: { first: number; second: number; share: number } | undefined;
  for (const [second, b] of scatterers.entries()) {
    for (let first = 0; first <= second && b.container === undefined; first++) {
      const a = scatterers[first];
      const [x, y, z] = minus(b.position, a.position);
      const reach = a.radius + b.radius;
      if (a.container !== undefined || Math.abs(z) >= reach) continue;
      for (const { indices, length } of lattice.within([x, y], reach)) {
        const share = 1 - Math.hypot(length, z) / reach;
        if (indices.some((index) => index !== 0) && share > (worst?.share ?? TOUCHING_TOLERANCE))
          worst = { first, second, share };
      }
    }
  }
  if (!worst) return;
  const { first, second, share } = worst;
  const pair =
    first === second
      ? `Scatterer ${first + 1} and its image in another cell`
      : `${describePair(scatterers, first, second)}, in different cells,`;
  const { location } = scatterers[second];
  if (share > 1 - TOUCHING_TOLERANCE) {
    const remedy = "List each particle of the cell once, and none of another cell.";
    throw new Refusal({ code: "same-centre", cause: `${pair} have the same centre.`, remedy, location });
  }
  warn({
    code: "overlap",
    cause: `${pair} overlap by ${Number((100 * share).toPrecision(3))}% of the sum of their radii.`,
    remedy:
      "The method holds only while circumscribing spheres stay apart: widen the cell, unless this is rounding.",
    location,
  });
}

/** Counts the diffraction orders that Ewald's sums will take, without listing any. */
function checkLatticeSums(
  lattice: Lattice,
  stack: Stack,
  outer: readonly Scatterer[],
  { orderTolerance }: RunConfig,
): void {
  const highest = new Map<number, number>();
  for (const { position, order } of outer) {
    const layer = stack.layerAt(position[2]);
    highest.set(layer, Math.max(order, highest.get(layer) ?? 0));
  }
  for (const [layer, order] of highest) {
    const degree = orderTolerance === undefined && Number.isFinite(order) ? 2 * order : undefined;
    lattice.reciprocal().spans([0, 0], reciprocalReach(stack.media[layer].left, lattice.area, degree));
  }
}

/** Refuses, before anything is solved, what the layers and the lattice of a run cannot take, and warns of what is doubtful. */
export function checkSurroundings(config: RunConfig, places: SurroundingsPlaces, warn: Warn): void {
  const { surroundings, scatterers, particles, wavelengths, incidences } = config;
  if (!surroundings) return;
  const outer = scatterers.filter(({ container }) => container === undefined);
  const { lattice } = surroundings;
  if (lattice) locatedAt(places.lattice, () => checkCell(lattice, scatterers, warn));
  const shortest = wavelengths.reduce((least, wavelength) => Math.min(least, wavelength));
  let checkedEnds = "";
  for (const [index, wavelength] of wavelengths.entries()) {
    const stack = locatedAt(places.layers, () => stackAt(surroundings, wavelength));
    locatedAt(places.layers, () => checkLayerCount(stack));
    // Whether light can come from a direction depends on the two half-spaces alone.
    const ends = JSON.stringify([0, stack.top].map((layer) => stack.media[layer].index));
    if (ends !== checkedEnds)
      for (const incidence of incidences) locatedAt(places.incidence, () => wayOf(stack, incidence));
    checkedEnds = ends;
    if (lattice && wavelength === shortest)
      locatedAt(places.lattice, () => checkLatticeSums(new Lattice(lattice), stack, outer, config));
    if (index > 0) continue;
    for (const scatterer of outer) layerOf(stack, scatterer);
    warnOfCrossings(stack, outer, particles, warn);
  }
}
