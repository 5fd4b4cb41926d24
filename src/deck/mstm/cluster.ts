import { Refusal, type SourceLocation, type Warn } from "../../config/diagnostic.js";
import type { Material } from "../../config/material.js";
import type { IndexPair, Mstm4Layers, MstmTarget, ParticleDescription } from "../../config/mstm-layout.js";
import { checkOverlaps, findContainers } from "../../config/overlaps.js";
import type { Particle, Scatterer } from "../../config/particle.js";
import { layerAt } from "../../config/surroundings.js";
import type { DenseTMatrix } from "../../config/t-matrix.js";
import { abs } from "../../math/complex.js";
import { length, minus, plus, type Vector3 } from "../../math/geometry.js";
import { Findings } from "../findings.js";
import { loneSphere, materialOf, mediumFor } from "./lone-sphere.js";
import { needsVersion3 } from "./sphere-lists.js";
import type { Version } from "./syntax.js";

export interface StoredParticle {
  readonly file: string;
  readonly tMatrix: DenseTMatrix;
}

/** A sphere in the run's axes and units. */
export interface PlacedSphere {
  readonly position: Vector3;
  readonly radius: number;
  readonly content: IndexPair | StoredParticle;
  readonly location: SourceLocation;
}

export interface Cluster {
  readonly host: Material;
  readonly particles: readonly Particle[];
  readonly scatterers: readonly Scatterer[];
  readonly target: MstmTarget;
}

export interface ClusterRules {
  readonly version: Version;
  readonly medium: IndexPair;
  /** Where they are given, the outer spheres lie in these and not in `medium`. */
  readonly layers?: Mstm4Layers;
  readonly mediumLocation: SourceLocation;
  readonly mieEpsilon: number;
  /** Where the run's origin lies in the deck's axes. */
  readonly origin: Vector3;
}

/** The sizes and indices within which Mie's series keeps its digits and ends in seconds. */
const RADII = [1e-10, 15_000];
const INDICES = [1e-6, 1e6];
const LARGEST_INNER_SIZE = 1e7;
/** Beyond this distance a double no longer holds the phase between two spheres. */
const FARTHEST = 1e12;

/** All runs are laid out before the first is solved, at some 300 bytes a sphere. */
const MOST_SPHERES = 5e6;

function outOfRange(cause: string, remedy: string, location: SourceLocation): Refusal {
  return new Refusal({ code: "out-of-range", cause, remedy, location });
}

function checkIndices({ left, right }: IndexPair, size: number, location: SourceLocation): void {
  for (const index of [left, right]) {
    const modulus = abs(index);
    if (index.re >= 0 && modulus >= INDICES[0] && modulus <= Math.min(INDICES[1], LARGEST_INNER_SIZE / size))
      continue;
    throw outOfRange(
      `With the scale and chiral factors, this refractive index is (${index.re},${index.im}).`,
      `Its real part must not be negative, its modulus must be from ${INDICES[0]} to ${INDICES[1]}, and |m|·a at most ${LARGEST_INNER_SIZE}.`,
      location,
    );
  }
}

function checkSphere({ radius, position, content, location }: PlacedSphere): void {
  if (!(radius >= RADII[0] && radius <= RADII[1] && length(position) <= FARTHEST)) {
    throw outOfRange(
      `With length_scale_factor, this sphere has the size parameter ${radius} and lies ${length(position)} from the origin.`,
      `The size must be from ${RADII[0]} to ${RADII[1]}, and the distance at most ${FARTHEST}; lengths are in units of λ/2π.`,
      location,
    );
  }
  if ("left" in content) checkIndices(content, radius, location);
}

const keyOf = ({ left, right }: IndexPair): string => `${left.re} ${left.im} ${right.re} ${right.im}`;

/** Equal spheres in equal surroundings share a particle, and their Mie series is summed once. */
class ParticleList {
  readonly particles: Particle[] = [];
  readonly descriptions: ParticleDescription[] = [];
  readonly orders: number[] = [];
  private readonly known = new Map<string, number>();

  constructor(private readonly rules: ClusterRules) {}

  /** `pinned` is an order to take in place of the sphere's own. */
  indexOf({ radius, content }: PlacedSphere, around: IndexPair, pinned?: number): number {
    const key =
      "left" in content ? `${radius} ${keyOf(content)} ${keyOf(around)} ${pinned}` : `file ${content.file}`;
    const known = this.known.get(key);
    if (known !== undefined) return known;
    this.known.set(key, this.particles.length);
    if ("left" in content) {
      const { particle, order, lone } = loneSphere(
        radius,
        content,
        around,
        pinned ? { ...this.rules, mieEpsilon: -pinned } : this.rules,
      );
      this.particles.push(particle);
      this.descriptions.push({ indices: content, lone });
      this.orders.push(order);
    } else {
      this.particles.push({ kind: "imported", tMatrices: [content.tMatrix] });
      this.descriptions.push({ tMatrixFile: content.file });
      this.orders.push(content.tMatrix.order);
    }
    return this.particles.length - 1;
  }
}

function surroundings(
  sphere: PlacedSphere,
  container: PlacedSphere | undefined,
  rules: ClusterRules,
): IndexPair {
  if (!container) {
    const index = rules.layers?.indices[layerAt(rules.layers.boundaries, sphere.position[2])];
    return index ? { left: index, right: index } : rules.medium;
  }
  if (rules.version === 2) throw needsVersion3("A sphere inside another", sphere.location);
  if ("left" in container.content) return container.content;
  throw new Refusal({
    code: "unsupported-keyword",
    cause: `This sphere lies inside the particle of ${container.content.file}, of which only the T-matrix is known.`,
    remedy: "Move it out, or compute that T-matrix with the sphere in it.",
    location: sphere.location,
  });
}

/** A container's order is raised to that of every sphere inside it. */
function raiseContainers(orders: number[], containers: readonly (number | undefined)[]): void {
  for (const [index, first] of containers.entries()) {
    for (let at = first; at !== undefined && orders[at] < orders[index]; at = containers[at])
      orders[at] = orders[index];
  }
}

function warnOfGain(spheres: readonly PlacedSphere[], rules: ClusterRules, warn: Warn): void {
  const amplifies = ({ left, right }: IndexPair): boolean => left.im < 0 || right.im < 0;
  const sphere = spheres.find(({ content }) => "left" in content && amplifies(content));
  if (!sphere && !amplifies(rules.medium)) return;
  warn({
    code: "gain",
    cause: `The refractive index of ${sphere ? "this sphere" : "the medium"} has a negative imaginary part: it has gain, and amplifies light.`,
    remedy:
      "With the time factor exp(−iωt), an absorber has k > 0. Change the sign if your source writes n − ik.",
    location: sphere?.location ?? rules.mediumLocation,
  });
}

/** Nests the spheres, and gives each its order. */
export function buildCluster(spheres: readonly PlacedSphere[], rules: ClusterRules, warn: Warn): Cluster {
  const findings = new Findings();
  for (const sphere of spheres) findings.attempt(() => checkSphere(sphere));
  const largest = spheres.reduce((most, { radius }) => Math.max(most, Math.min(radius, RADII[1])), 0);
  findings.attempt(() => checkIndices(rules.medium, largest, rules.mediumLocation));
  findings.refuseIfFailed();

  warnOfGain(spheres, rules, warn);
  const containers = findContainers(spheres);
  const list = new ParticleList(rules);
  const particleOf = (index: number, pinned?: number): number =>
    list.indexOf(
      spheres[index],
      surroundings(spheres[index], spheres[containers[index] ?? -1], rules),
      pinned,
    );
  const particles = spheres.map((_, index) => particleOf(index));
  const orders = particles.map((particle) => list.orders[particle]);
  raiseContainers(orders, containers);
  const scatterers = spheres.map(
    ({ position, radius, location }, index): Scatterer => ({
      particle:
        orders[index] > list.orders[particles[index]] ? particleOf(index, orders[index]) : particles[index],
      position,
      radius,
      order: orders[index],
      container: containers[index],
      location,
    }),
  );
  checkOverlaps(scatterers, warn);
  const volume = scatterers.reduce(
    (sum, { radius, container }) => (container === undefined ? sum + radius ** 3 : sum),
    0,
  );
  return {
    host: materialOf(rules.medium),
    particles: list.particles,
    scatterers,
    target: {
      descriptions: list.descriptions,
      mediumIndex: mediumFor(rules.medium).index,
      origin: rules.origin,
      volumeRadius: Math.cbrt(volume),
    },
  };
}

/** Keeps the last cluster, which the passes of a loop over anything else share. */
export class ClusterCache {
  private last?: { rows: unknown; key: string; cluster: Cluster };
  private spheresBuilt = 0;

  /** `recipe` holds every setting that `build` uses. */
  get(rows: readonly unknown[], recipe: object, location: SourceLocation, build: () => Cluster): Cluster {
    const key = JSON.stringify(recipe);
    if (this.last?.rows === rows && this.last.key === key) return this.last.cluster;
    this.spheresBuilt += rows.length;
    if (this.spheresBuilt > MOST_SPHERES) {
      throw new Refusal({
        code: "too-large",
        cause: `The different clusters of this deck's runs have more than ${MOST_SPHERES} spheres together.`,
        remedy: "Split the runs between several decks.",
        location,
      });
    }
    this.last = { rows, key, cluster: build() };
    return this.last.cluster;
  }
}

/** The same cluster, with its positions counted from another point of the deck's axes. */
export function recentred(cluster: Cluster, origin: Vector3): Cluster {
  const shift = minus(cluster.target.origin, origin);
  const scatterers = cluster.scatterers.map((sphere) => ({
    ...sphere,
    position: plus(sphere.position, shift),
  }));
  return { ...cluster, scatterers, target: { ...cluster.target, origin } };
}
