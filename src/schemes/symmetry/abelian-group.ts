import {
  cross,
  distance,
  dot,
  type EulerAngles,
  length,
  minus,
  ORIGIN,
  plus,
  rotate,
  times,
  type Vector3,
} from "../../math/geometry.js";
import type { Cluster } from "../cluster.js";
import { frameAlong, positionTolerance, seenFrom } from "./frame.js";
import {
  axisOf,
  type Isometry,
  type Marker,
  permutationBy,
  pointGroup,
  SEARCH_TOLERANCE,
} from "./point-group.js";

/** Reflects y if `flipY`, reflects z if `flipZ`, then turns about z by `steps` of a full turn over the group's `fold`. */
export interface Operation {
  readonly steps: number;
  readonly flipY: boolean;
  readonly flipZ: boolean;
}

/** Commuting symmetries of a cluster. Each of their characters takes one block of the system. */
export interface AbelianGroup {
  /** The axes in which the operations are given. */
  readonly frame: EulerAngles;
  readonly fold: number;
  /** With the member that each member is taken to. */
  readonly operations: readonly (Operation & { readonly images: readonly number[] })[];
  readonly fixesOrigin: boolean;
}

type Candidate = Pick<AbelianGroup, "frame" | "fold"> & { readonly operations: readonly Operation[] };

export function trivialGroup({ members }: Cluster): AbelianGroup {
  const identity = { steps: 0, flipY: false, flipZ: false, images: [...members.keys()] };
  return { frame: [0, 0, 0], fold: 1, operations: [identity], fixesOrigin: true };
}

/** The cost of factorising the blocks, as a share of that without symmetry. Those of complex characters are not symmetric. */
export function costShare({ fold, operations }: Candidate): number {
  const realShare = (fold % 2 === 0 ? 2 : 1) / fold;
  return (2 - realShare) / operations.length ** 2;
}

function applyOperation({ steps, flipY, flipZ }: Operation, fold: number, [x, y, z]: Vector3): Vector3 {
  return rotate([x, flipY ? -y : y, flipZ ? -z : z], [(2 * Math.PI * steps) / fold, 0, 0]);
}

/** The two commuting sets in a frame: the turns about z (with or without a flip of z), and the flips of the axes. */
function candidatesIn(frame: EulerAngles, group: readonly Isometry[]): Candidate[] {
  const seen = ({ apply }: Isometry, vector: Vector3): Vector3 =>
    seenFrom(frame, apply(rotate(vector, frame)));
  const near = (value: number): boolean => Math.abs(value) < Math.sqrt(SEARCH_TOLERANCE);
  const axial = group.flatMap((isometry) => {
    const [x, z] = [seen(isometry, [1, 0, 0]), seen(isometry, [0, 0, 1])];
    const flipZ = z[2] < 0;
    const turn = Math.atan2(x[1], x[0]) / (2 * Math.PI);
    return near(Math.hypot(z[0], z[1])) ? [{ turn, flipZ, flipY: isometry.proper === flipZ }] : [];
  });
  const sets = [
    axial.filter(({ flipY }) => !flipY),
    axial.filter(({ turn }) => near(Math.sin(2 * Math.PI * turn))),
  ];
  return sets.map((set) => {
    const fold = set.length / set.filter(({ turn }) => near(turn)).length;
    return {
      frame,
      fold,
      operations: set.map(({ turn, ...flips }) => ({ ...flips, steps: Math.round(turn * fold) })),
    };
  });
}

function framesOf(group: readonly Isometry[]): EulerAngles[] {
  const axes: Vector3[] = [];
  for (const axis of group.map(axisOf)) {
    if (axis && axes.every((other) => length(cross(axis, other)) > SEARCH_TOLERANCE)) axes.push(axis);
  }
  if (axes.length === 0) return [[0, 0, 0]];
  return axes.map((z) =>
    frameAlong(
      z,
      axes.find((x) => Math.abs(dot(x, z)) < SEARCH_TOLERANCE),
    ),
  );
}

/** The commuting symmetries that save most, for a cluster of spheres that are not collinear. */
export function findAbelianGroup(cluster: Cluster): AbelianGroup {
  const positions = cluster.members.map(({ port }) => port.position);
  const centroid = times(positions.reduce(plus), 1 / positions.length);
  const markers = cluster.members.map(
    ({ port, body }): Marker => ({ position: minus(port.position, centroid), species: body }),
  );
  const group = pointGroup(markers);
  if (group.length < 2) return trivialGroup(cluster);

  const tolerance = positionTolerance(positions);
  const candidates = framesOf(group).flatMap((frame) => candidatesIn(frame, group));
  for (const candidate of candidates
    .filter(({ fold }) => Number.isInteger(fold))
    .sort((a, b) => costShare(a) - costShare(b))) {
    const { frame, fold } = candidate;
    const turned = markers.map((marker) => ({ ...marker, position: seenFrom(frame, marker.position) }));
    const operations = candidate.operations.flatMap((operation) => {
      const images = permutationBy(turned, (vector) => applyOperation(operation, fold, vector), tolerance);
      return images ? [{ ...operation, images }] : [];
    });
    if (operations.length < candidate.operations.length || !isClosed(operations, fold)) continue;
    const origin = seenFrom(frame, minus(ORIGIN, centroid));
    const fixesOrigin = operations.every(
      (operation) => distance(applyOperation(operation, fold, origin), origin) <= tolerance,
    );
    return { frame, fold, operations, fixesOrigin };
  }
  return trivialGroup(cluster);
}

/** A cluster at the edge of the search's tolerance can yield a set that is no group. */
function isClosed(operations: readonly Operation[], fold: number): boolean {
  const key = (steps: number, flipY: boolean, flipZ: boolean): string =>
    `${((steps % fold) + fold) % fold} ${flipY} ${flipZ}`;
  const keys = new Set(operations.map(({ steps, flipY, flipZ }) => key(steps, flipY, flipZ)));
  return (
    keys.size === operations.length &&
    operations.every((a) =>
      operations.every((b) => keys.has(key(a.steps + b.steps, a.flipY !== b.flipY, a.flipZ !== b.flipZ))),
    )
  );
}
