import type { Engine } from "../../linalg/engine.js";
import { modeCount } from "../../waves/modes.js";
import { RealRotation } from "../../waves/real-translation.js";
import type { Cluster } from "../cluster.js";
import { Arena } from "../dense/arena.js";
import { type AbelianGroup, findAbelianGroup, trivialGroup } from "./abelian-group.js";
import { type AdaptedBlock, adaptedBlock, charactersOf, orbitsOf } from "./adapted-basis.js";

/** Doubles of rotation tables that one thread keeps. */
const KEPT_ROTATIONS = 1 << 23;

/** One pair of members that stands for `count` pairs which the group takes into each other. */
export interface PairClass {
  readonly target: number;
  readonly source: number;
  readonly count: number;
}

/** All about a cluster of spheres that does not depend on the wavelength. Each part is made when first needed. */
export class SymmetryLayout {
  readonly arena = new Arena();
  private adapted?: AdaptedBlock[];
  private classes?: PairClass[];
  private readonly originModes = new Map<number, Int32Array[]>();
  private readonly rotations = new Map<string, RealRotation>();
  private rotationDoubles = 0;

  constructor(
    readonly group: AbelianGroup,
    private readonly orders: readonly number[],
  ) {}

  blocks(): readonly AdaptedBlock[] {
    this.adapted ??= charactersOf(this.group).map((character) =>
      adaptedBlock(this.group, character, this.orders),
    );
    return this.adapted;
  }

  /** The target's orbit never comes before the source's, so a pair lands in the lower triangle where it can. */
  pairs(): readonly PairClass[] {
    if (this.classes) return this.classes;
    const members = orbitsOf(this.group).flat();
    const seen = new Set<number>();
    this.classes = members.flatMap((source, i) =>
      members.slice(i + 1).flatMap((target) => {
        const before = seen.size;
        for (const { images } of this.group.operations) {
          const [a, b] = [images[target], images[source]];
          seen.add(Math.min(a, b) * members.length + Math.max(a, b));
        }
        return seen.size > before ? [{ target, source, count: seen.size - before }] : [];
      }),
    );
    return this.classes;
  }

  /** For each member, how many it stands for: its orbit if it leads one, and otherwise none. */
  orbitWeights(): number[] {
    const weights = this.orders.map(() => 0);
    for (const orbit of orbitsOf(this.group)) weights[orbit[0]] = orbit.length;
    return weights;
  }

  /** For each block, the waves about the origin, up to an order, that reach it. */
  modesAboutOrigin(order: number): readonly Int32Array[] {
    const kept = this.originModes.get(order);
    if (kept) return kept;
    const { group } = this;
    const alone = {
      ...group,
      operations: group.operations.map((operation) => ({ ...operation, images: [0] })),
    };
    const modes = charactersOf(group).map((character) =>
      group.fixesOrigin
        ? Int32Array.from(new Set(adaptedBlock(alone, character, [order]).entries[0].modes))
        : Int32Array.from({ length: modeCount(order) }, (_, mode) => mode),
    );
    this.originModes.set(order, modes);
    return modes;
  }

  readonly rotation = (theta: number, phi: number, order: number, degrees: number): RealRotation => {
    const key = `${theta} ${phi} ${order} ${degrees}`;
    const kept = this.rotations.get(key);
    if (kept) return kept;
    const rotation = new RealRotation(theta, phi, order, degrees);
    this.rotationDoubles += rotation.tilt.length;
    if (this.rotationDoubles < KEPT_ROTATIONS) this.rotations.set(key, rotation);
    return rotation;
  };
}

const lastLayout = (): { key?: string; layout?: SymmetryLayout } => ({});

/** The layout of a cluster; that of the thread's last one if nothing but the wavelength has changed. */
export function layoutOf(cluster: Cluster, useSymmetry: boolean, engine: Engine): SymmetryLayout {
  const { members } = cluster;
  const bodies = new Map(members.map(({ body }, index) => [body, index]));
  const key = JSON.stringify([
    useSymmetry,
    members.map(({ port, body }) => [port.position, port.order, bodies.get(body)]),
  ]);
  const last = engine.keep(lastLayout);
  if (!last.layout || last.key !== key) {
    const orders = members.map(({ port }) => port.order);
    last.layout = new SymmetryLayout(useSymmetry ? findAbelianGroup(cluster) : trivialGroup(cluster), orders);
    last.key = key;
  }
  return last.layout;
}
