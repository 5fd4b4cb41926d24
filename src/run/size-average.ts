import type { SizeNode } from "../config/angular.js";
import type { ChosenOrders } from "../config/automatic-orders.js";
import type { Particle } from "../config/particle.js";
import type { Results } from "../config/results.js";
import type { RunConfig } from "../config/run-config.js";
import { scaledShape } from "../config/scaled-shape.js";
import { times } from "../math/geometry.js";

function scaledParticle(particle: Particle, scale: number): Particle {
  switch (particle.kind) {
    case "sphere":
      return {
        ...particle,
        regions: particle.regions.map((region) => ({ ...region, radius: scale * region.radius })),
      };
    case "shape":
      return {
        ...particle,
        regions: particle.regions.map((region) => ({ ...region, shape: scaledShape(region.shape, scale) })),
      };
    case "imported":
      throw new RangeError("A particle that is known only by its T-matrix cannot be scaled.");
  }
}

/** The run at one of its sizes. The particles and their positions grow; the light and the orders stay. */
export function scaledConfig(config: RunConfig, scale: number): RunConfig {
  return {
    ...config,
    sizes: undefined,
    particles: config.particles.map((particle) => scaledParticle(particle, scale)),
    scatterers: config.scatterers.map((scatterer) => ({
      ...scatterer,
      position: times(scatterer.position, scale),
      radius: scale * scatterer.radius,
    })),
  };
}

/** The results that are linear in the scattered power, so that those of different targets add. */
const ADDITIVE = [
  "crossSections",
  "regionAbsorption",
  "orientationAverage",
  "centredAverage",
  "polarimetry",
  "randomOrientation",
  "scattererPowers",
  "outgoingLight",
  // Its amplitude matrices add up to those of the coherent field.
  "farField",
] as const;

/**
 * Σ weight · part, for every number in equally shaped data. Series of different lengths are padded with zeros, and a
 * number that all parts share, such as an index, stays exact.
 */
function weightedSum(parts: readonly unknown[], weights: readonly number[]): unknown {
  const [first] = parts;
  if (parts.every((part) => part === first)) return first;
  if (typeof first === "number")
    return weights.reduce((sum, weight, i) => sum + weight * (parts[i] as number), 0);
  if (first instanceof Float64Array) {
    const series = parts as Float64Array[];
    const sum = new Float64Array(series.reduce((longest, { length }) => Math.max(longest, length), 0));
    for (const [i, values] of series.entries()) {
      for (let j = 0; j < values.length; j++) sum[j] += weights[i] * values[j];
    }
    return sum;
  }
  const sumOf = (key: string | number): unknown =>
    weightedSum(
      parts.map((part) => (part as Record<string | number, unknown>)[key]),
      weights,
    );
  if (Array.isArray(first)) return first.map((_, i) => sumOf(i));
  return Object.fromEntries(Object.keys(first as object).map((key) => [key, sumOf(key)]));
}

function worstOf<Item>(items: readonly Item[], errorOf: (item: Item) => number): Item | undefined {
  return items.toSorted((a, b) => errorOf(b) - errorOf(a))[0];
}

/** The highest orders of any part, with the worst error of any. */
function highestOrders(parts: readonly Results[]): ChosenOrders | undefined {
  const chosen = parts.flatMap((part) => part.chosenOrders ?? []);
  const highest = worstOf(chosen, ({ orders }) => orders.reduce((most, order) => Math.max(most, order), 0));
  return highest && { ...highest, error: chosen.reduce((most, { error }) => Math.max(most, error), 0) };
}

/**
 * The mean of results of one wavelength, with weights that add up to 1. Of like warnings the last is kept, and of
 * estimates of error the worst.
 */
export function weightedMean(parts: readonly Results[], weights: readonly number[]): Results {
  const { wavelengthIndex, hostIndex } = parts[0];
  const warnings = parts.flatMap((part) => part.warnings);
  const distinct = new Map(warnings.map((warning) => [`${warning.code}:${warning.location?.line}`, warning]));
  const accuracies = parts.flatMap((part) => part.particleAccuracy ?? []);
  const means = weightedSum(
    parts.map((part) => Object.fromEntries(ADDITIVE.map((key) => [key, part[key]]))),
    weights,
  ) as Pick<Results, (typeof ADDITIVE)[number]>;
  return {
    wavelengthIndex,
    hostIndex,
    warnings: [...distinct.values()],
    convergence: worstOf(
      parts.flatMap((part) => part.convergence ?? []),
      ({ residual }) => residual,
    ),
    chosenOrders: highestOrders(parts),
    sizeError: worstOf(
      parts.flatMap((part) => part.sizeError ?? []),
      (error) => error,
    ),
    particleAccuracy: parts[0].particleAccuracy?.flatMap(
      ({ particle }) =>
        worstOf(
          accuracies.filter((other) => other.particle === particle),
          ({ error }) => error,
        ) ?? [],
    ),
    ...means,
  };
}

export function averageOverSizes(parts: readonly Results[], sizes: readonly SizeNode[]): Results {
  return weightedMean(
    parts,
    sizes.map(({ weight }) => weight),
  );
}
