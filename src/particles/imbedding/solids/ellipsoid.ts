import { length, times, type Vector3 } from "../../../math/geometry.js";
import { type NearSurface, type Solid, smoothSharpness } from "./solid.js";

/** The normal field need be no more exact than this. */
const SETTLED = 1e-8;

/**
 * The nearest point of the surface is p − λg, with gᵢ = pᵢ/(λ + aᵢ²) along its normal and Σ(aᵢgᵢ)² = 1. That sum is
 * convex and falling in λ, so Newton's method cannot overshoot from a λ at which one term alone is 1.
 */
function nearSurface(axes: Vector3, point: Vector3): NearSurface {
  let lambda = Math.max(...axes.map((axis, i) => axis * (Math.abs(point[i]) - axis)));
  const along = (i: number): number => (point[i] === 0 ? 0 : point[i] / (lambda + axes[i] ** 2));
  for (let excess = 1; excess > SETTLED; ) {
    let slope = 0;
    excess = -1;
    for (let i = 0; i < 3; i++) {
      const term = (axes[i] * along(i)) ** 2;
      excess += term;
      if (term > 0) slope += (2 * term) / (lambda + axes[i] ** 2);
    }
    const next = lambda + excess / slope;
    if (!(next > lambda)) break;
    lambda = next;
  }
  const gradient: Vector3 = [along(0), along(1), along(2)];
  return { normal: times(gradient, 1 / length(gradient)), distance: Math.abs(lambda) * length(gradient) };
}

/** Semi-axes along x, y, z. */
export function ellipsoid(a: number, b: number, c: number): Solid {
  return {
    symmetry: { fold: a === b ? Infinity : 2, mirrorAzimuth: 0, parity: "mirror" },
    innerRadius: Math.min(a, b, c),
    outerRadius: Math.max(a, b, c),
    thickness: Math.min(a, b, c),
    sharpness: smoothSharpness(Math.min(a, b, c), Math.max(a, b, c)),
    crossings: ([x, y, z]) => [1 / length([x / a, y / b, z / c])],
    nearSurface: (direction, radius) => nearSurface([a, b, c], times(direction, radius)),
  };
}
