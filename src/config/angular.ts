import type { SourceLocation } from "./diagnostic.js";
import type { SizeDistribution } from "./size-distribution.js";

/**
 * Stokes parameters refer to θ̂ and φ̂: I = |E_θ|² + |E_φ|², Q = |E_θ|² − |E_φ|², U = −2 Re E_θE_φ*, and
 * V = 2 Im E_θE_φ*, which is +1 for right-circular light. A phase matrix is an area per steradian, and its
 * element (i, j), counted from 0, is number i + 4j of these.
 */
export const PHASE_MATRIX_WIDTH = 16;

/** An amplitude matrix is a length: S_θθ, S_φθ, S_θφ, S_φφ (scattered component first), each as Re, Im. */
export const AMPLITUDE_MATRIX_WIDTH = 8;

/** In radians. At a pole, θ̂ and φ̂ are the limits along the azimuth `phi`. */
export interface Direction {
  readonly theta: number;
  readonly phi: number;
}

/**
 * A phase matrix Z(Θ) in generalised spherical functions: a 4 × 4 matrix cˢ, laid out like Z, for each of
 * s = 0, 1, …. It is not normalised: 4π c⁰₁₁ is the scattering cross-section. With Wigner's dˢ_mk(Θ),
 *
 *     Z_ij = Σ cˢ_ij dˢ_00                          for ij = 11, 14, 41, 44
 *     Z_ij = Σ cˢ_ij dˢ_02                          for 12, 13, 42, 43 and their transposes
 *     Z_22 ± Z_33 = Σ (cˢ_22 ± cˢ_33) dˢ_2,±2
 *     Z_23 ∓ Z_32 = Σ (cˢ_23 ∓ cˢ_32) dˢ_2,±2
 */
export type PhaseExpansion = Float64Array;

/** The first two of the run's polarisations must be LINEAR_X and LINEAR_Y. */
export interface FarFieldRequest {
  /**
   * The axes of all that is asked for. "target": those of the run, with the incident field along
   * 𝓡x̂ and 𝓡ŷ. "incident": those axes turned by 𝓡, with both fields referred to the scattering plane.
   */
  readonly frame: "incident" | "target";
  readonly directions: readonly Direction[];
  readonly azimuthAverage?: boolean;
  readonly hemispheres?: boolean;
}

/** Scattering cross-sections into half of all directions, for light polarised along 𝓡x̂ and along 𝓡ŷ. */
export interface HemisphereFluxes {
  /** cos θ > 0 */
  readonly up: readonly [x: number, y: number];
  readonly down: readonly [x: number, y: number];
}

export interface FarField {
  /** One for each direction. The phase refers to the origin. */
  readonly amplitudeMatrices: Float64Array;
  readonly phaseMatrices: Float64Array;
  /** About the frame's z axis. The incident basis turns with the azimuth, as the scattering plane of light along z does. */
  readonly azimuthAverage?: PhaseExpansion;
  readonly hemispheres?: HemisphereFluxes;
}

/** Averages over all orientations of the target. */
export interface RandomOrientation {
  readonly expansion: PhaseExpansion;
  /** The cross-section for unpolarised light. */
  readonly extinction: number;
}

export interface AngularRequests {
  readonly farField?: FarFieldRequest;
  /** From the collective T-matrix. A beam is taken to be focused on the origin. */
  readonly randomOrientation?: boolean;
}

export interface AngularResults {
  /** One for each incidence. */
  readonly farField?: readonly FarField[];
  readonly randomOrientation?: RandomOrientation;
}

/** One size of a distribution: every length of the target times `scale`. The weights of a run add up to 1. */
export interface SizeNode {
  readonly scale: number;
  readonly weight: number;
  /** The same for all nodes of a run. */
  readonly rule?: CountedSizes | RefinedSizes;
}

interface SizeRule {
  readonly distribution: SizeDistribution;
  readonly location?: SourceLocation;
}

export interface CountedSizes extends SizeRule {
  /** Of Gauss nodes between each pair of limits. */
  readonly count: number;
  /** How to ask for more, in the deck's dialect. */
  readonly remedy: string;
  readonly tolerance?: undefined;
}

export interface RefinedSizes extends SizeRule {
  /** The relative error to which each job refines its sizes. */
  readonly tolerance: number;
  /** The deck gives no tolerance, so that of automatic orders is taken if there is one. */
  readonly followsOrders?: boolean;
}
