import type { Vector3 } from "../../../math/geometry.js";
import type { NearSurface, Solid } from "./solid.js";

export function cylinder(radius: number, length: number): Solid {
  const half = length / 2;
  return {
    symmetry: { fold: Infinity, mirrorAzimuth: 0, parity: "mirror" },
    innerRadius: Math.min(radius, half),
    outerRadius: Math.hypot(radius, half),
    thickness: Math.min(radius, half),
    sharpness: (2 * (radius ** 2 + half ** 2)) / (radius * half),
    hasRims: true,
    crossings: ([x, y, z]) => [Math.min(radius / Math.hypot(x, y), half / Math.abs(z))],
    nearSurface([x, y, z]: Vector3, range: number): NearSurface {
      const sine = Math.hypot(x, y);
      const pastSide = range * sine - radius;
      const pastEnd = range * Math.abs(z) - half;
      const pastRim = pastSide > 0 && pastEnd > 0;
      const tilt = pastRim ? Math.atan2(pastSide, pastEnd) : pastSide > pastEnd ? Math.PI / 2 : 0;
      return {
        normal: [(Math.sin(tilt) * x) / sine, (Math.sin(tilt) * y) / sine, Math.cos(tilt) * Math.sign(z)],
        distance: pastRim ? Math.hypot(pastSide, pastEnd) : Math.abs(Math.max(pastSide, pastEnd)),
      };
    },
  };
}
