/** A built-in name such as "Au"; a constant, as a number or as [Re, Im]; or a dielectric or refractiveindex.info file. */
export type MaterialSpec =
  | string
  | { readonly permittivity: number | readonly number[] }
  | { readonly index: number | readonly number[] }
  | {
      readonly file: string;
      /** What a table's columns are, if its header does not say: ["wl", "n", "k"], with "-" for one to skip. */
      readonly columns?: readonly string[];
      /** The unit of its wavelengths, such as "um" or "eV", if its header does not say. */
      readonly unit?: string;
    };

/** In nm, centred on the scatterer's position. An axis of symmetry is z. */
export type ShapeSpec =
  | { readonly kind: "sphere"; readonly radius: number }
  /** Equatorial semi-axis a, polar semi-axis c. */
  | { readonly kind: "spheroid"; readonly a: number; readonly c: number }
  | { readonly kind: "cylinder"; readonly radius: number; readonly length: number }
  /** Semi-axes. */
  | { readonly kind: "ellipsoid"; readonly a: number; readonly b: number; readonly c: number }
  /** Full edges. */
  | { readonly kind: "box"; readonly x: number; readonly y: number; readonly z: number };

export interface ScattererSpec {
  readonly shape: ShapeSpec;
  readonly material: MaterialSpec;
  /** What lies inside it, from the innermost outward. Their shapes are of the same kind. */
  readonly cores?: readonly { readonly shape: ShapeSpec; readonly material: MaterialSpec }[];
  /** [x, y, z] in nm; the origin by default. */
  readonly position?: readonly number[];
  /** [α, β, γ] in radians: it is turned by Rz(α) Ry(β) Rz(γ). */
  readonly orientation?: readonly number[];
}

/** A cluster in a uniform host, lit by plane waves in the polarisations X, Y, R and L. */
export interface ProblemSpec {
  /** In vacuum, in nm. */
  readonly wavelengths: readonly number[];
  readonly scatterers: readonly ScattererSpec[];
  /** It must be transparent. Vacuum by default. */
  readonly host?: MaterialSpec;
  /** The highest multipole order about each scatterer. Without it, orders are chosen to meet `tolerance`. */
  readonly order?: number;
  /** The relative error that chosen orders may leave; 1e-4 by default. */
  readonly tolerance?: number;
  /** Each is [α, β, γ] in radians, and the light travels along the z axis so turned. One, along z, by default. */
  readonly incidences?: readonly (readonly number[])[];
  /** Each is [x, y, z] in nm. Asks for the near field there. */
  readonly points?: readonly (readonly number[])[];
  /** Each is [θ, φ] in radians. Asks for the amplitude and phase matrices there. */
  readonly directions?: readonly (readonly number[])[];
  /** Asks for the cross-sections, averaged over orientations. */
  readonly orientationAverage?: boolean;
  /** Asks for the scattering matrix in random orientation. */
  readonly scatteringMatrix?: boolean;
  /** Asks for the T-matrix of the whole cluster, about the origin. */
  readonly tMatrix?: boolean;
}
