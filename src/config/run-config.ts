import type { ComplexMatrix } from "../linalg/matrix.js";
import type { Complex } from "../math/complex.js";
import type { EulerAngles, Vector3 } from "../math/geometry.js";
import type { AngularRequests, SizeNode } from "./angular.js";
import type { EfficiencyRequests } from "./efficiencies.js";
import type { Material } from "./material.js";
import type { Particle, Scatterer } from "./particle.js";
import type { Sample } from "./samples.js";
import type { Surroundings, SurroundingsRequests } from "./surroundings.js";

/**
 * What is solved for. All but `mackowski` give the same numbers; that one first cuts the incident wave, about
 * the origin, at the largest order of a scatterer.
 */
export type SchemeName = "direct" | "inversion" | "stout" | "mackowski";

/** Light travels along 𝓡ẑ, with 𝓡 the rotation by `angles`. */
export interface Incidence {
  readonly angles: EulerAngles;
  readonly weight: number;
}

/** The unit field along 𝓡x̂ and 𝓡ŷ. */
export type Polarisation = readonly [x: Complex, y: Complex];

/** A Gaussian beam in the localised approximation: order n of a plane wave, times exp(−c²(n + ½)²). */
export interface GaussianBeam {
  /** The radius w₀ at the focus; c = 1/(k w₀), with k the real part of the host's wavenumber. */
  readonly waist: number;
  readonly focus: Vector3;
}

/** `count` values from + j·step. */
export interface GridAxis {
  readonly from: number;
  readonly step: number;
  readonly count: number;
}

export type PointSet =
  /** x, y, z of each point. */
  | { readonly kind: "list"; readonly coordinates: Float64Array }
  | {
      readonly kind: "grid";
      readonly axes: readonly [x: GridAxis, y: GridAxis, z: GridAxis];
      /** The axes (0 is x) from the outermost loop to the innermost. */
      readonly nesting: readonly [number, number, number];
    };

export interface NearFieldRequest {
  readonly points: PointSet;
  /** Fields for each incidence and polarisation. */
  readonly fixed: boolean;
  /** Averages over all directions of incidence. */
  readonly averaged: boolean;
  /** Inside a scatterer, give the total less the incident field as the scattered one. */
  readonly scatteredInside?: boolean;
  /** A point on the surface of a sphere is inside it. */
  readonly closedSurfaces?: boolean;
}

/** An electric point dipole in the host. */
export interface Emitter {
  readonly position: Vector3;
  /** A unit vector. */
  readonly direction: Vector3;
}

/** What to compute. Each entry fills the entry of `Results` with the same name. */
export interface Requests extends AngularRequests, EfficiencyRequests, SurroundingsRequests {
  /** Summed about the origin to `collectiveOrder`, or about each scatterer. */
  readonly crossSections?: "origin" | "scatterers";
  /** With "origin", only the shares by order are taken about the origin, and the totals about each scatterer. */
  readonly exactTotals?: boolean;
  readonly regionAbsorption?: boolean;
  /** From the collective T-matrix. */
  readonly orientationAverage?: boolean;
  /** Fills `orientationAverage` with totals that need no origin, and with shares up to `collectiveOrder`. */
  readonly exactAverage?: boolean;
  readonly decayRates?: readonly Emitter[];
  /** About each scatterer, with no common origin. */
  readonly centredAverage?: boolean;
  readonly nearField?: NearFieldRequest;
  /** Directions 𝓡ẑ of the scattered light. */
  readonly polarimetry?: readonly EulerAngles[];
  readonly collectiveTMatrix?: boolean;
  readonly collectivePolarisability?: boolean;
  /** These three are filled at the last wavelength only. */
  readonly particleMatrix?: boolean;
  /** `balanceScale` multiplies the argument of the weights; without it the matrix is not weighted. */
  readonly systemMatrix?: { readonly balanceScale?: number };
  readonly coefficients?: boolean;
}

/** One scattering problem at a list of wavelengths. Plain data; all lengths share one unit, nm for materials. */
export interface RunConfig {
  /** In vacuum. */
  readonly wavelengths: readonly number[];
  readonly host: Material;
  readonly surroundings?: Surroundings;
  readonly particles: readonly Particle[];
  readonly scatterers: readonly Scatterer[];
  readonly scheme: SchemeName;
  /** The order of expansions about the origin. */
  readonly collectiveOrder: number;
  /** With this, each job replaces all the orders above by ones that leave no larger a relative error. */
  readonly orderTolerance?: number;
  readonly incidences: readonly Incidence[];
  /** Each incidence is run with each of these. An "illumination" is number incidence·count + polarisation. */
  readonly polarisations: readonly Polarisation[];
  /** Absent for plane waves, which have zero phase at the origin. */
  readonly beam?: GaussianBeam;
  /** Where an iterative solve stops: the relative residual of c − THc = Ta, and the most iterations allowed. */
  readonly solverLimits?: { readonly residual: number; readonly iterations: number };
  /** Taken in place of a solve; laid out like `Results.coefficients.scattered`. */
  readonly knownCoefficients?: ComplexMatrix;
  /** Results are averaged over these sizes. If their rule has a tolerance, they are only the first to be solved. */
  readonly sizes?: readonly SizeNode[];
  /** Results are averaged over these, with equal weights. The run itself is the first. */
  readonly samples?: readonly Sample[];
  readonly requests: Requests;
}

/** Whether a run takes its solution from a file, and so has no orders to choose or to judge. */
export function isStored({ knownCoefficients, requests: { grownTMatrix } }: RunConfig): boolean {
  return Boolean(knownCoefficients || (grownTMatrix && "tMatrix" in grownTMatrix));
}
