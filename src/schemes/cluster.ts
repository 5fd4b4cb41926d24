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

/** A site that owns rows of the cluster's vectors. */
export interface Port extends Site {
  readonly offset: number;
}

/** What equal scatterers share. */
export interface Body {
  readonly exponents: Int32Array;
  /** Cut, selected and balanced, in the particle's own axes. */
  readonly response: TMatrix;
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

/** Ports that see each other through one medium: that of the host, or that inside a container. */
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
  /** The first is the host's. */
  readonly domains: readonly Domain[];
  readonly size: number;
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

/** The whole T-matrix of the particle with this index, which is not a sphere. */
export type TMatrixSource = (particle: number) => TMatrix;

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
      response: selectMultipoles(sphere.response, scatterer.selection),
    };
  }
  const tMatrix = source(scatterer.particle);
  const order = Number.isFinite(scatterer.order) ? scatterer.order : tMatrix.order;
  const exponents = balanceExponents(medium.left, scatterer.radius, order);
  return { exponents, response: selectMultipoles(balanceTMatrix(tMatrix, exponents), scatterer.selection) };
}

export function buildCluster(config: RunConfig, wavelength: number, source: TMatrixSource): Cluster {
  const { scatterers, particles } = config;
  const host = { medium: mediumAt(config.host, wavelength), ports: [] as Port[] };
  const interiors = new Map<number, { medium: Medium; ports: Port[]; wall?: Port }>();
  for (const { container } of scatterers) {
    if (container === undefined || interiors.has(container)) continue;
    const particle = particles[scatterers[container].particle];
    if (particle.kind !== "sphere" || particle.regions.length > 1)
      throw new Error("A container is a plain sphere.");
    interiors.set(container, { medium: mediumAt(particle.regions[0].material, wavelength), ports: [] });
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
    const { medium, ports } = (container !== undefined && interiors.get(container)) || host;
    const key = `${particle} ${order} ${radius} ${container} ${JSON.stringify(selection)}`;
    const body = bodies.get(key) ?? bodyOf(particles[particle], scatterer, medium, wavelength, source);
    bodies.set(key, body);
    const port = newPort(scatterer, body.exponents);
    ports.push(port);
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
  return { members, domains: [host, ...interiors.values()], size };
}
