import type { Particle, Scatterer } from "../config/particle.js";
import type { RunConfig } from "../config/run-config.js";
import type { TMatrix } from "../config/t-matrix.js";
import { block, type ComplexMatrix } from "../linalg/matrix.js";
import { type ContainerWall, containerWall } from "../particles/mie/container.js";
import { mediumAt } from "../particles/mie/region.js";
import { MieSphere } from "../particles/mie/sphere.js";
import { balanceExponents, type Medium } from "../waves/medium.js";
import { modeCount } from "../waves/modes.js";
import type { Site } from "../waves/site.js";
import { balanceTMatrix, selectMultipoles } from "../waves/t-matrix-edits.js";

import type { Anchor } from "./surroundings/anchor.js";
import { type AddedCoupling, Environment, layerOf, stackAt } from "./surroundings/environment.js";

/** A site that owns rows of the cluster's vectors. */
export interface Port extends Site {
  readonly offset: number;
}

/** What equal scatterers share. */
export interface Body {
  readonly exponents: Int32Array;
  /** Cut, selected and balanced, in the particle's own axes. */
  readonly response: TMatrix;
  /** Beyond this order the response is padded with zeros, since its T-matrix has no more. */
  readonly knownOrder: number;
  readonly sphere?: MieSphere;
}

export interface Member {
  readonly scatterer: Scatterer;
  readonly body: Body;
  /** The medium around it. */
  readonly medium: Medium;
  /** Takes regular waves and gives outgoing ones. */
  readonly port: Port;
  /**
   * For a container. Its inner port takes outgoing waves and gives regular ones, and so has the opposite of the
   * wall's exponents.
   */
  readonly interior?: { readonly wall: ContainerWall; readonly port: Port };
}

/** Ports that see each other through one medium: that of the host or a layer, or that inside a container. */
export interface Domain {
  readonly medium: Medium;
  readonly ports: readonly Port[];
  readonly wall?: Port;
}

/**
 * The scatterers at one wavelength. The waves c that leave all ports and the waves e that arrive obey
 * c = T e and e = a + H c, with a the incident waves. All vectors are in balance, and hold the members' ports in
 * order, then the inner ports.
 */
export interface Cluster {
  readonly members: readonly Member[];
  /** The first is the host's. Within layers or a lattice it has no ports, and each layer that holds some follows it. */
  readonly domains: readonly Domain[];
  readonly size: number;
  readonly environment?: Environment;
  /** What the environment adds to the H of the domains, once an incidence is chosen. */
  readonly added?: AddedCoupling;
}

/** The rows of a port, sharing their memory with `vectors`. */
export function rowsOf(vectors: ComplexMatrix, port: Port): ComplexMatrix {
  return block(vectors, port.offset, 0, modeCount(port.order), vectors.columns);
}

/** All ports, in the order of their rows. */
export function portsOf({ members }: Cluster): Port[] {
  return [...members, ...members.flatMap(({ interior }) => interior ?? [])].map(({ port }) => port);
}

export function highestOrder({ members }: Cluster): number {
  return members.reduce((highest, { port }) => Math.max(highest, port.order), 0);
}

/**
 * The T-matrix of a scatterer that is not a sphere, in the medium around it. It reaches the scatterer's order if it
 * can, and may go beyond.
 */
export type TMatrixSource = (scatterer: Scatterer, medium: Medium) => TMatrix;

/** The medium directly around each scatterer: the host, a layer, or the inside of its container. */
export function mediaAround(
  { scatterers, particles, surroundings, host }: RunConfig,
  wavelength: number,
): Medium[] {
  const stack = surroundings && stackAt(surroundings, wavelength);
  const outside = mediumAt(host, wavelength);
  const insides = new Map<number, Medium>();
  return scatterers.map((scatterer) => {
    const { container } = scatterer;
    if (container === undefined) return stack ? stack.media[layerOf(stack, scatterer)] : outside;
    const particle = particles[scatterers[container].particle];
    if (particle.kind !== "sphere" || particle.regions.length > 1)
      throw new Error("A container is a plain sphere.");
    const inside = insides.get(container) ?? mediumAt(particle.regions[0].material, wavelength);
    insides.set(container, inside);
    return inside;
  });
}

function bodyOf(
  particle: Particle,
  scatterer: Scatterer,
  medium: Medium,
  wavelength: number,
  source: TMatrixSource,
): Body {
  if (particle.kind === "sphere") {
    const sphere = new MieSphere(particle, wavelength, medium, scatterer.order);
    // A sphere couples equal orders only, so a range of rows or of columns is a range of blocks.
    return {
      sphere,
      exponents: sphere.exponents,
      knownOrder: scatterer.order,
      response: selectMultipoles(sphere.response, scatterer.selection),
    };
  }
  const tMatrix = source(scatterer, medium);
  const order = Number.isFinite(scatterer.order) ? scatterer.order : tMatrix.order;
  const exponents = balanceExponents(medium.left, scatterer.radius, order);
  const response = selectMultipoles(balanceTMatrix(tMatrix, exponents), scatterer.selection);
  return { exponents, response, knownOrder: Math.min(order, tMatrix.order) };
}

export function buildCluster(config: RunConfig, wavelength: number, source: TMatrixSource): Cluster {
  const { scatterers, particles, surroundings } = config;
  const stack = surroundings && stackAt(surroundings, wavelength);
  const layers = stack?.media.map((medium) => ({ medium, ports: [] as Port[] })) ?? [];
  const anchors: Anchor[] = [];
  const host = { medium: mediumAt(config.host, wavelength), ports: [] as Port[] };
  const interiors = new Map<number, { medium: Medium; ports: Port[]; wall?: Port }>();
  const media = mediaAround(config, wavelength);
  for (const [j, { container }] of scatterers.entries()) {
    if (container !== undefined && !interiors.has(container))
      interiors.set(container, { medium: media[j], ports: [] });
  }

  const bodies = new Map<string, Body>();
  let size = 0;
  const newPort = ({ position }: Scatterer, exponents: Int32Array): Port => {
    const port = { position, order: exponents.length - 1, exponents, offset: size };
    size += modeCount(port.order);
    return port;
  };
  const plain = scatterers.map((scatterer): Member => {
    const { particle, order, radius, container, selection } = scatterer;
    const layer = stack && container === undefined ? layerOf(stack, scatterer) : undefined;
    const outer = layer === undefined ? host : layers[layer];
    const { medium, ports } = (container !== undefined && interiors.get(container)) || outer;
    const key = `${particle} ${order} ${radius} ${container} ${layer} ${JSON.stringify(selection)}`;
    const body = bodies.get(key) ?? bodyOf(particles[particle], scatterer, medium, wavelength, source);
    bodies.set(key, body);
    const port = newPort(scatterer, body.exponents);
    ports.push(port);
    if (layer !== undefined) anchors.push({ ...port, layer, radius });
    return { scatterer, body, medium, port };
  });
  const members = plain.map((member, index): Member => {
    const domain = interiors.get(index);
    if (!domain) return member;
    const wall = containerWall(domain.medium, member.medium, member.scatterer.radius, member.port.order);
    domain.wall = newPort(
      member.scatterer,
      wall.exponents.map((exponent) => -exponent),
    );
    return { ...member, interior: { wall, port: domain.wall } };
  });
  const domains = [host, ...layers.filter(({ ports }) => ports.length > 0), ...interiors.values()];
  return { members, domains, size, environment: stack && new Environment(surroundings, stack, anchors) };
}
