import { length, times, type Vector3 } from "../../../math/geometry.js";
import type { NearSurface, Solid } from "./solid.js";

/** Semi-axes along x, y, z. */
export function ellipsoid(a: number, b: number, c: number): Solid {
  const radiusAlong = ([x, y, z]: Vector3): number => 1 / length([x / a, y / b, z / c]);
  return {
    symmetry: { fold: a === b ? Infinity : 2, mirrorAzimuth: 0, parity: "mirror" },
    innerRadius: Math.min(a, b, c),
    outerRadius: Math.max(a, b, c),
    thickness: Math.min(a, b, c),
    sharpness: 0,
    hasRadialNormals: true,
    crossings: (direction) => [radiusAlong(direction)],
    nearSurface(direction: Vector3, radius: number): NearSurface {
      const gradient: Vector3 = [direction[0] / a ** 2, direction[1] / b ** 2, direction[2] / c ** 2];
      return {
        normal: times(gradient, 1 / length(gradient)),
        distance: Math.abs(radius - radiusAlong(direction)),
      };
    },
  };
}
