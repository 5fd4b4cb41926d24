import type { SourceLocation } from "../../config/diagnostic.js";
import { scaledShape } from "../../config/scaled-shape.js";
import type { AxisymmetricShape, ShapeMethod } from "../../config/shape.js";
import type { Complex } from "../../math/complex.js";
import { profileOf } from "../profiles/index.js";
import type { Profile } from "../profiles/profile.js";

export type NullFieldMethod = Exclude<ShapeMethod, "imbedding">;

/** One homogeneous body of revolution at one wavelength. */
export interface NullFieldProblem {
  readonly shape: AxisymmetricShape;
  /** In the host, in the inverse of the shape's unit of length. */
  readonly wavenumber: number;
  readonly relativeIndex: Complex;
  /** A bound on the relative change between successive orders. */
  readonly tolerance?: number | undefined;
  readonly method?: NullFieldMethod | undefined;
  /** The order of the result, which is converged first and then cut. It ends lower if the method cannot reach it. */
  readonly outputOrder?: number | undefined;
  /** Asks for the T-matrix of the step before too. */
  readonly withCoarser?: boolean | undefined;
  readonly location?: SourceLocation | undefined;
}

/** The particle in the unit of length 1/k, in which a radius is a size parameter. */
export interface Body {
  readonly kind: AxisymmetricShape["kind"];
  readonly profile: Profile;
  /** The relative index. */
  readonly s: Complex;
}

export function bodyOf({ shape, wavenumber, relativeIndex }: NullFieldProblem): Body {
  return { kind: shape.kind, profile: profileOf(scaledShape(shape, wavenumber)), s: relativeIndex };
}

/** The ratio of the circumscribed to the inscribed radius. */
export const elongation = ({ profile }: Body): number =>
  profile.circumscribedRadius / profile.inscribedRadius;
