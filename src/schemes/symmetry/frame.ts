import {
  cross,
  type EulerAngles,
  inverseRotation,
  length,
  rotate,
  sphericalAngles,
  times,
  type Vector3,
} from "../../math/geometry.js";

/**
 * A symmetry must hold to this fraction of the largest coordinate. That is the rounding of turning the axes, and so no
 * more than the positions themselves are known to.
 */
const POSITION_ROUNDING = 4e-15;

export function positionTolerance(positions: readonly Vector3[]): number {
  return POSITION_ROUNDING * positions.reduce((largest, position) => Math.max(largest, length(position)), 0);
}

export const unit = (vector: Vector3): Vector3 => times(vector, 1 / length(vector));

/** The rotation that takes ẑ to `z`, and x̂ to the part of `x` across it. */
export function frameAlong(z: Vector3, x?: Vector3): EulerAngles {
  const { theta, phi } = sphericalAngles(z);
  if (!x || length(cross(z, x)) === 0) return [phi, theta, 0];
  const [alongX, alongY] = rotate(x, inverseRotation([phi, theta, 0]));
  return [phi, theta, Math.atan2(alongY, alongX)];
}

export const seenFrom = (frame: EulerAngles, vector: Vector3): Vector3 =>
  rotate(vector, inverseRotation(frame));
