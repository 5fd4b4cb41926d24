import {
  cross,
  distance,
  type EulerAngles,
  length,
  minus,
  ORIGIN,
  rotate,
  type Vector3,
} from "../../math/geometry.js";
import { isDiagonal } from "../../waves/t-matrix-edits.js";
import type { Cluster, Member } from "../cluster.js";
import { frameAlong, positionTolerance, unit } from "./frame.js";

/** The sine of the angle by which a particle's axis may miss the cluster's: the rounding of its Euler angles. */
const ALIGNMENT = 1e-15;

export const axisOfMember = ({ scatterer }: Member): Vector3 =>
  rotate([0, 0, 1], scatterer.orientation ?? [0, 0, 0]);

export interface Axis {
  /** Its z is along the axis. */
  readonly frame: EulerAngles;
  readonly throughOrigin: boolean;
}

/** The axis of revolution of the whole cluster, if it has one, with mirror planes through it. */
export function findAxis({ members, domains }: Cluster): Axis | undefined {
  const [start, ...others] = members.map(({ port }) => port.position);
  const end = others.reduce(
    (best, position) => (distance(position, start) > distance(best, start) ? position : best),
    start,
  );
  const turned = members.filter(({ body }) => body.response.structure === "axial");
  const fallback = turned.length > 0 ? axisOfMember(turned[0]) : start;
  const along = [minus(end, start), fallback, [0, 0, 1] as const].find(
    (vector) => length(vector) > 0,
  ) as Vector3;
  const direction = unit(along);
  const tolerance = positionTolerance([start, end]);
  const onAxis = (position: Vector3): boolean =>
    length(cross(minus(position, start), direction)) <= tolerance;
  const symmetric =
    others.every(onAxis) &&
    domains.every(({ medium }) => !medium.active) &&
    members.every(({ body }) => body.response.structure === "axial" || isDiagonal(body.response)) &&
    turned.every((member) => length(cross(axisOfMember(member), direction)) <= ALIGNMENT);
  return symmetric ? { frame: frameAlong(direction), throughOrigin: onAxis(ORIGIN) } : undefined;
}
