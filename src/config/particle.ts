import type { EulerAngles, Vector3 } from "../math/geometry.js";
import type { SourceLocation } from "./diagnostic.js";
import type { Material } from "./material.js";
import type { Shape, ShapeMethod } from "./shape.js";
import type { TMatrix } from "./t-matrix.js";

/** Concentric regions, from the core outward; each radius is that of the region's outer surface. */
export interface SphereParticle {
  readonly kind: "sphere";
  readonly regions: readonly { readonly material: Material; readonly radius: number }[];
}

/** Nested regions, from the core outward. The T-matrix is converged by itself, and only then cut. */
export interface ShapedParticle {
  readonly kind: "shape";
  readonly regions: readonly { readonly material: Material; readonly shape: Shape }[];
  readonly tolerance?: number;
  readonly method?: ShapeMethod;
  readonly location?: SourceLocation;
}

/** A particle known only by its T-matrix. */
export interface ImportedParticle {
  readonly kind: "imported";
  /** One for each of the run's wavelengths, in the same order. */
  readonly tMatrices: readonly TMatrix[];
}

export type Particle = SphereParticle | ShapedParticle | ImportedParticle;

/** Keeps orders `lowest` … `highest` in one block of a T-matrix (none if lowest > highest), and zeroes the rest. */
export interface MultipoleRange {
  /** MAGNETIC or ELECTRIC. */
  readonly rowType: number;
  readonly columnType: number;
  readonly lowest: number;
  readonly highest: number;
  readonly appliesTo: "blocks" | "rows" | "columns";
}

/** A particle, placed. Scatterers that share a particle share its T-matrix. */
export interface Scatterer {
  /** Index into `RunConfig.particles`. */
  readonly particle: number;
  readonly position: Vector3;
  /** Of the circumscribing sphere about `position`. */
  readonly radius: number;
  /** The highest multipole order about `position`. Infinity keeps the whole T-matrix of a shape. */
  readonly order: number;
  readonly orientation?: EulerAngles;
  readonly selection?: readonly MultipoleRange[];
  /** Index of the homogeneous sphere directly around this scatterer; absent in the host medium. */
  readonly container?: number;
  /** Imported particles: polar over equatorial semi-axis of the spheroid that field maps leave blank. */
  readonly blankedAspect?: number;
  readonly location?: SourceLocation;
}
