import { rotate, sphericalAngles, type Vector3 } from "../../../math/geometry.js";
import type { Profile } from "../../profiles/profile.js";
import { type NearSurface, type Solid, smoothSharpness } from "./solid.js";

/** A smooth body r(θ). Its normal where a ray leaves it, n̂ ∝ r r̂ − (dr/dθ) θ̂, serves the whole ray. */
export function bodyOfRevolution(profile: Profile): Solid {
  return {
    symmetry: { fold: Infinity, mirrorAzimuth: 0, parity: profile.mirrored ? "mirror" : undefined },
    innerRadius: profile.inscribedRadius,
    outerRadius: profile.circumscribedRadius,
    thickness: profile.inscribedRadius,
    sharpness: smoothSharpness(profile.inscribedRadius, profile.circumscribedRadius),
    crossings: (direction) => [profile.at(sphericalAngles(direction).theta).r],
    nearSurface(direction: Vector3, radius: number): NearSurface {
      const { theta, phi } = sphericalAngles(direction);
      const { r, slope } = profile.at(theta);
      const normal = rotate([0, 0, 1], [phi, theta - Math.atan2(slope, r), 0]);
      return { normal, distance: Math.abs(radius - r) };
    },
  };
}
