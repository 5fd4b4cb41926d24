import * as dd from "../../math/double-double.js";
import type { Profile, ProfilePoint } from "./profile.js";

/** A circular cylinder with flat ends: r(θ) = (length/2)/|cos θ| on the ends, and radius/sin θ on the side. */
export function cylinderProfile(radius: number, length: number): Profile {
  const half = length / 2;
  const rim = Math.atan2(radius, half);
  const onEnd = (cos: number, sin: number): boolean => half * sin < radius * Math.abs(cos);
  return {
    mirrored: true,
    edges: [rim, Math.PI - rim],
    ripple: 2,
    circumscribedRadius: Math.hypot(radius, half),
    inscribedRadius: Math.min(radius, half),
    halfWidth: radius,
    halfLength: half,
    volume: Math.PI * radius * radius * length,
    surfaceArea: 2 * Math.PI * radius * (radius + length),
    at(theta: number): ProfilePoint {
      const cos = Math.cos(theta);
      const sin = Math.sin(theta);
      if (!onEnd(cos, sin)) return { r: radius / sin, slope: (-radius * cos) / (sin * sin) };
      const r = half / Math.abs(cos);
      return { r, slope: (r * sin) / cos };
    },
    preciselyAt(cos: dd.DoubleDouble, sin: dd.DoubleDouble): ProfilePoint<dd.DoubleDouble> {
      if (onEnd(cos.hi, sin.hi)) {
        const r = dd.div(dd.of(half * Math.sign(cos.hi)), cos);
        return { r, slope: dd.div(dd.mul(r, sin), cos) };
      }
      const r = dd.div(dd.of(radius), sin);
      return { r, slope: dd.div(dd.mul(r, cos), dd.scale(sin, -1)) };
    },
  };
}
