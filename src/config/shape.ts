/** A closed surface of triangles, anticlockwise from outside. */
export interface Mesh {
  /** x, y, z of each vertex. */
  readonly vertices: Float64Array;
  /** Three vertex numbers for each triangle, from 0. */
  readonly triangles: Uint32Array;
}

/** Bodies of revolution about z, centred on the origin. */
export type AxisymmetricShape =
  /** Equatorial semi-axis a, polar semi-axis c. */
  | { readonly kind: "spheroid"; readonly a: number; readonly c: number }
  | { readonly kind: "cylinder"; readonly radius: number; readonly length: number }
  /** r(θ) = radius · (1 + Σ_j coefficients[j] cos jθ); a Chebyshev particle has one term. */
  | { readonly kind: "chebyshev"; readonly radius: number; readonly coefficients: readonly number[] };

export type Shape =
  | AxisymmetricShape
  /** Semi-axes along x, y, z. */
  | { readonly kind: "ellipsoid"; readonly a: number; readonly b: number; readonly c: number }
  /** Full edges along x, y, z. */
  | { readonly kind: "box"; readonly x: number; readonly y: number; readonly z: number }
  /** A regular prism about z, with a vertex on +x. */
  | { readonly kind: "prism"; readonly sides: number; readonly side: number; readonly length: number }
  | { readonly kind: "mesh"; readonly mesh: Mesh };

export const SHAPE_METHODS = ["null-field", "discrete-sources", "double-double", "imbedding"] as const;

export type ShapeMethod = (typeof SHAPE_METHODS)[number];
