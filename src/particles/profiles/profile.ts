import type { DoubleDouble } from "../../math/double-double.js";

/** A point of the surface r(θ), with the slope dr/dθ there. */
export interface ProfilePoint<Real = number> {
  readonly r: Real;
  readonly slope: Real;
}

/** A body of revolution about z whose surface every ray from the origin crosses once. */
export interface Profile {
  /** Whether z → −z maps it onto itself. */
  readonly mirrored: boolean;
  /** The polar angles at which the slope jumps, ascending. */
  readonly edges: readonly number[];
  /** The j of the wave cos jθ that dominates the slope. It couples multipole orders j apart. */
  readonly ripple: number;
  readonly circumscribedRadius: number;
  readonly inscribedRadius: number;
  /** The largest distance from the axis. */
  readonly halfWidth: number;
  /** The distance from the origin to the nearer pole. */
  readonly halfLength: number;
  readonly volume: number;
  readonly surfaceArea: number;
  at(theta: number): ProfilePoint;
  /** `at`, in double-double arithmetic. */
  preciselyAt(cos: DoubleDouble, sin: DoubleDouble): ProfilePoint<DoubleDouble>;
}
