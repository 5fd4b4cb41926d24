import type { Complex } from "../math/complex.js";
import type { SourceLocation } from "./diagnostic.js";

export const BUILT_IN_MATERIALS = ["Ag", "Au", "Pt", "Pd", "Si", "Al", "Cr", "Water", "Au2", "Ag2"] as const;

export type BuiltInName = (typeof BUILT_IN_MATERIALS)[number];

/** Re ε and Im ε, interpolated linearly in the vacuum wavelength (nm, strictly increasing). */
export interface TabulatedMaterial {
  readonly kind: "table";
  /** The file or built-in name, for messages. */
  readonly name: string;
  readonly wavelengths: Float64Array;
  /** Interleaved Re ε, Im ε. */
  readonly permittivities: Float64Array;
  readonly location?: SourceLocation;
}

/** n or k against the vacuum wavelength in µm: linear between ascending rows, or by a formula of refractiveindex.info. */
export type IndexCurve =
  | { readonly wavelengths: Float64Array; readonly values: Float64Array }
  | { readonly formula: number; readonly coefficients: readonly number[] };

/** ε = (n + ik)². */
export interface IndexMaterial {
  readonly kind: "index";
  /** The file, for messages. */
  readonly name: string;
  readonly n: IndexCurve;
  readonly k?: IndexCurve;
  /** In µm, ends included. */
  readonly range: readonly [shortest: number, longest: number];
  /** The source of a refractiveindex.info file, as plain text. A plain table has none. */
  readonly credit?: string;
  readonly location?: SourceLocation;
}

/** The conduction electrons of a metal, in the hydrodynamic model or, with diffusion, the GNOR model. */
export interface ElectronGas {
  /** ħω_p in eV. */
  readonly plasmaEnergy: number;
  /** ħγ in eV. */
  readonly dampingEnergy: number;
  /** In m/s. */
  readonly fermiVelocity: number;
  /** In m²/s. */
  readonly diffusion: number;
}

/** A material that one permittivity describes fully. */
export type OrdinaryMaterial =
  | { readonly kind: "constant"; readonly permittivity: Complex }
  | { readonly kind: "built-in"; readonly name: BuiltInName }
  | TabulatedMaterial
  | IndexMaterial;

/** Permittivities are relative to vacuum. With the time factor exp(−iωt), Im ε > 0 absorbs. */
export type Material =
  | OrdinaryMaterial
  /** Optically active: refractive indices for waves of helicity +1 (left) and −1 (right). */
  | { readonly kind: "chiral"; readonly left: Complex; readonly right: Complex }
  /** A metal that also carries longitudinal waves. `base` is its measured, transverse permittivity. */
  | { readonly kind: "non-local"; readonly base: OrdinaryMaterial; readonly electrons: ElectronGas }
  /** Has no field inside and no permittivity. Only the core of a sphere may be one. */
  | { readonly kind: "perfect-conductor" };
