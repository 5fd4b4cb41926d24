import { rotate, sphericalAngles, type Vector3 } from "../../../math/geometry.js";
import type { Profile } from "../../profiles/profile.js";
import type { NearSurface, Solid } from "./solid.js";

/** To either side of an edge, by an angle that rounding cannot cross. */
const BESIDE = 1e-9;

/** The polar angle of n̂ ∝ r r̂ − (dr/dθ) θ̂. */
function tiltAt(profile: Profile, theta: number): number {
  const { r, slope } = profile.at(theta);
  return theta - Math.atan2(slope, r);
}

function sharpnessOf(profile: Profile): number {
  return profile.edges.reduce((sum, theta) => {
    const bend = (tiltAt(profile, theta + BESIDE) - tiltAt(profile, theta - BESIDE)) / (Math.PI / 2);
    return sum + (2 * Math.PI * Math.sin(theta) * profile.at(theta).r ** 3 * bend ** 2) / profile.volume;
  }, 0);
}

export function bodyOfRevolution(profile: Profile): Solid {
  return {
    symmetry: { fold: Infinity, mirrorAzimuth: 0, parity: profile.mirrored ? "mirror" : undefined },
    innerRadius: profile.inscribedRadius,
    outerRadius: profile.circumscribedRadius,
    thickness: profile.inscribedRadius,
    sharpness: sharpnessOf(profile),
    hasRadialNormals: true,
    crossings: (direction) => [profile.at(sphericalAngles(direction).theta).r],
    nearSurface(direction: Vector3, radius: number): NearSurface {
      const { theta, phi } = sphericalAngles(direction);
      const normal = rotate([0, 0, 1], [phi, tiltAt(profile, theta), 0]);
      return { normal, distance: Math.abs(radius - profile.at(theta).r) };
    },
  };
}
