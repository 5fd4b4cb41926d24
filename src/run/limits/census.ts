import type { SourceLocation } from "../../config/diagnostic.js";
import type { Particle } from "../../config/particle.js";
import type { RunConfig } from "../../config/run-config.js";
import { cross, length, minus, ORIGIN, times, type Vector3 } from "../../math/geometry.js";
import { mediumAt } from "../../particles/mie/region.js";
import { usualOrder } from "../../particles/mie/usual-order.js";
import { positionTolerance, unit } from "../../schemes/symmetry/frame.js";
import { pointGroup } from "../../schemes/symmetry/point-group.js";
import { realWavenumber } from "../../waves/medium.js";
import { modeCount } from "../../waves/modes.js";

/** Symmetries are sought for a matrix of more rows than this, and among fewer scatterers than that. */
const SYMMETRY_SEARCH = { fewestUnknowns: 5000, mostScatterers: 5000 };

/** A shape that finds its own order refuses for itself to go past this one. */
const HIGHEST_SHAPE_ORDER = 500;

/** What the cost of a run's cluster depends on. It is counted from the configuration, with nothing solved. */
export interface Census {
  readonly count: number;
  /** The number of ports of each order. A container has two. */
  readonly ports: ReadonlyMap<number, number>;
  readonly order: number;
  /** Where a scatterer of that order is defined. */
  readonly location?: SourceLocation;
  /** The highest order at which each particle is used, by its index; zero if it is not used. */
  readonly particleOrders: Float64Array;
  readonly unknowns: number;
  /** The host's largest wavenumber, times the largest scale of a size distribution. */
  readonly wavenumber: number;
  /** The radius about the origin that holds all scatterers. */
  readonly extent: number;
  /** Whether all are bodies of revolution on one line, and whether the origin is on it. */
  readonly line?: { readonly throughOrigin: boolean };
  /** Into how many blocks, at most, symmetry splits the dense matrix of spheres that are not on a line. */
  readonly blocks: number;
}

export function isOfRevolution(particle: Particle): boolean {
  if (particle.kind === "imported") return particle.tMatrices[0].structure !== "dense";
  if (particle.kind === "sphere") return particle.regions.every(({ material }) => material.kind !== "chiral");
  return particle.regions.every(({ shape }) => ["spheroid", "cylinder", "chebyshev"].includes(shape.kind));
}

function lineOf({ scatterers, particles, host, surroundings }: RunConfig): Census["line"] {
  const start = scatterers[0].position;
  const end = scatterers.findLast(({ position }) => length(minus(position, start)) > 0)?.position ?? ORIGIN;
  const direction = length(minus(end, start)) > 0 ? unit(minus(end, start)) : ORIGIN;
  const tolerance = 10 * positionTolerance([start, end]);
  const isOnLine = (position: Vector3): boolean =>
    length(cross(minus(position, start), direction)) <= tolerance;
  const isAligned = Math.abs(direction[2]) === 1 || length(direction) === 0;
  const holds = scatterers.every(
    ({ position, particle, orientation }) =>
      isOnLine(position) &&
      isOfRevolution(particles[particle]) &&
      (particles[particle].kind === "sphere" || isAligned === !orientation?.[1]),
  );
  return holds && !surroundings && host.kind !== "chiral" ? { throughOrigin: isOnLine(ORIGIN) } : undefined;
}

function blocksOf({ scatterers, particles }: RunConfig, unknowns: number): number {
  const { fewestUnknowns, mostScatterers } = SYMMETRY_SEARCH;
  if (unknowns < fewestUnknowns || scatterers.length < 3 || scatterers.length > mostScatterers) return 1;
  if (scatterers.some((one) => particles[one.particle].kind !== "sphere" || one.container !== undefined))
    return 1;
  const sum = (axis: number): number => scatterers.reduce((total, { position }) => total + position[axis], 0);
  const centre = times([sum(0), sum(1), sum(2)], 1 / scatterers.length);
  const markers = scatterers.map((one) => ({ position: minus(one.position, centre), species: one.particle }));
  return Math.max(1, pointGroup(markers).length);
}

export function takeCensus(config: RunConfig): Census {
  const { scatterers, particles, wavelengths, sizes = [{ scale: 1 }] } = config;
  const shortest = wavelengths.reduce((least, wavelength) => Math.min(least, wavelength));
  const scale = sizes.reduce((most, size) => Math.max(most, size.scale), 0);
  const wavenumber = scale * realWavenumber(mediumAt(config.host, shortest));
  const containers = new Set<number | undefined>();
  for (const { container } of scatterers) containers.add(container);

  const ports = new Map<number, number>();
  const particleOrders = new Float64Array(particles.length);
  let highest = { order: 0, location: scatterers[0].location };
  let [unknowns, extent] = [0, 0];
  scatterers.forEach(({ particle, position, radius, order: given, location }, index) => {
    const order = Number.isFinite(given)
      ? given
      : Math.min(HIGHEST_SHAPE_ORDER, usualOrder(wavenumber * radius));
    const copies = containers.has(index) ? 2 : 1;
    ports.set(order, (ports.get(order) ?? 0) + copies);
    particleOrders[particle] = Math.max(particleOrders[particle], order);
    unknowns += copies * modeCount(order);
    extent = Math.max(extent, length(position) + radius);
    if (order > highest.order) highest = { order, location };
  });
  const line = lineOf(config);
  const blocks = line ? 1 : blocksOf(config, unknowns);
  return {
    count: scatterers.length,
    ports,
    ...highest,
    particleOrders,
    unknowns,
    wavenumber,
    extent,
    line,
    blocks,
  };
}
