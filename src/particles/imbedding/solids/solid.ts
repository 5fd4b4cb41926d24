import type { Vector3 } from "../../../math/geometry.js";
import type { Symmetry } from "../symmetry.js";

/** A piece of the surface near a point. */
export interface NearSurface {
  /** Of unit length, and outward. */
  readonly normal: Vector3;
  readonly distance: number;
}

/** All that invariant imbedding asks of a shape. */
export interface Solid {
  readonly symmetry: Symmetry;
  /** No point of the surface is nearer to the origin than this, or farther than `outerRadius`. */
  readonly innerRadius: number;
  readonly outerRadius: number;
  /** About half the width of the body where it is thin. It sets the spacing of the rays. */
  readonly thickness: number;
  /**
   * Σ length · (distance from the origin)² · (bend/90°)² over the edges, divided by the volume. A cube has 7. For
   * a body without edges see `smoothSharpness`.
   */
  readonly sharpness: number;
  /** Its edges run round the axis in circles, or nearly so. */
  readonly hasRims?: boolean;
  /** Where the ray from the origin along a unit vector meets the surface, the farthest first. */
  crossings(direction: Vector3): readonly number[];
  /** On the surface this is its normal. Elsewhere any value will do, but that at the nearest point converges best. */
  nearSurface(direction: Vector3, radius: number): NearSurface;
}

/** The sharpness of edges that would hold convergence back as much as the tips or the rim of a slender spheroid do. */
export const smoothSharpness = (innerRadius: number, outerRadius: number): number =>
  7 * (outerRadius / innerRadius - 1);
