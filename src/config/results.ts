import type { ComplexMatrix } from "../linalg/matrix.js";
import type { AngularResults } from "./angular.js";
import type { ChosenOrders } from "./automatic-orders.js";
import type { Diagnostic } from "./diagnostic.js";
import type { EfficiencyResults } from "./efficiencies.js";
import type { StandardErrors } from "./samples.js";
import type { ShapeMethod } from "./shape.js";
import { NO_ESTIMATE } from "./stated-error.js";
import type { SurroundingsResults } from "./surroundings.js";
import type { DenseTMatrix } from "./t-matrix.js";

export interface Convergence {
  readonly iterations: number;
  readonly residual: number;
}

export interface ParticleAccuracy {
  /** Index into `RunConfig.particles`. */
  readonly particle: number;
  readonly method: ShapeMethod;
  /** The estimated relative error of its cross-sections. */
  readonly error: number;
}

/** Areas. Element 0 of each array is the total, and element n the share of order n. */
export interface CrossSections {
  readonly extinction: Float64Array;
  readonly scattering: Float64Array;
  readonly absorption: Float64Array;
}

export interface OrientationAverage {
  /** Over all directions and polarisations. */
  readonly mean: CrossSections;
  /** Right-circular less left-circular. */
  readonly dichroism: CrossSections;
}

/** Orientation averages with no common origin, and so with no shares by order. */
export interface CentredAverage {
  readonly extinction: number;
  readonly scattering: number;
  readonly absorption: number;
  readonly extinctionDichroism: number;
  readonly absorptionByScatterer: Float64Array;
}

/** Of an emitter, over its rate in the bare host. */
export interface DecayRates {
  readonly total: number;
  /** The part that reaches the far field. */
  readonly radiative: number;
}

/** `region` of a point where no expansion is valid; its fields are zero. */
export const NO_VALID_EXPANSION = 1;

/** Doubles for each point and illumination in `NearFieldChunk.fields`. */
export const FIELD_WIDTH = 24;
/** Doubles for each point in `NearFieldChunk.averages`. */
export const AVERAGE_WIDTH = 4;

/** Consecutive points of a map. E is in units of the incident amplitude; H = curl E/(ik₀), so B = H/c. */
export interface NearFieldChunk {
  readonly firstPoint: number;
  /** x, y, z of each point. */
  readonly coordinates: Float64Array;
  /** The index of the scatterer that holds each point, or −1. */
  readonly scatterer: Int32Array;
  /** 0 outside and in a scatterer's outermost region, then −1, −2, … inward; or NO_VALID_EXPANSION. */
  readonly region: Int32Array;
  /** [point][illumination][total E, total H, scattered E, scattered H][x, y, z][Re, Im]. Inside, "scattered" is zero. */
  readonly fields?: Float64Array;
  /** [point][⟨|E|²⟩, ⟨|H|²⟩, ⟨C⟩ for right-circular light, ⟨C⟩ for left-circular light]. */
  readonly averages?: Float64Array;
}

/** Stokes parameters refer to θ̂ and φ̂ of each direction, with V = +1 for right-circular light. */
export interface Polarimetry {
  /** [incidence][direction][4 × 4 by columns], an area. */
  readonly phaseMatrices: Float64Array;
  /** [illumination][direction][I, Q, U, V]: the phase matrix times the unit incident vector. I is dσ/dΩ. */
  readonly stokesVectors: Float64Array;
}

/**
 * What one wavelength gives. A map arrives in several `Results`, in the order of its points, of which only the
 * first holds anything but `nearField`.
 */
export interface Results extends AngularResults, EfficiencyResults, SurroundingsResults {
  /** Index into `RunConfig.wavelengths`. */
  readonly wavelengthIndex: number;
  /** The real part of the host's refractive index. */
  readonly hostIndex: number;
  readonly warnings: readonly Diagnostic[];
  /** Of the iterative solves, if there were any: the most iterations, and the worst relative residual. */
  readonly convergence?: Convergence;
  readonly chosenOrders?: ChosenOrders;
  /**
   * The estimated relative error of the mean over sizes, above zero, or `NO_ESTIMATE`. It adds to the error
   * of each size. With a given count of sizes it is in the results of the last one, and in the mean.
   */
  readonly sizeError?: number;
  /** How many sizes are in the mean, where the job chose them. */
  readonly sizeCount?: number;
  /** One for each shaped particle. */
  readonly particleAccuracy?: readonly ParticleAccuracy[];
  /** One for each illumination. */
  readonly crossSections?: readonly CrossSections[];
  /**
   * [scatterer][region from the core outward][illumination]: the power that flows in through the region's outer
   * surface, as an area. A particle that is no sphere has one region, though stored results may lack it.
   */
  readonly regionAbsorption?: readonly (readonly Float64Array[])[];
  readonly orientationAverage?: OrientationAverage;
  readonly centredAverage?: CentredAverage;
  /** Of a run with two samples or more. */
  readonly standardErrors?: StandardErrors;
  /** One for each emitter. */
  readonly decayRates?: readonly DecayRates[];
  readonly nearField?: NearFieldChunk;
  readonly polarimetry?: Polarimetry;
  readonly collectiveTMatrix?: DenseTMatrix;
  /** Cartesian multipole polarisabilities to order 3, indexed like a T-matrix of that order. */
  readonly collectivePolarisability?: DenseTMatrix;
  /** The T-matrices of all scatterers, rotated and selected: the diagonal blocks of T. */
  readonly particleMatrix?: readonly ComplexMatrix[];
  /** I − HT, or I − TH in Mackowski's scheme. */
  readonly systemMatrix?: ComplexMatrix;
  /** A column for each illumination. Rows run over the scatterers, then over the containers' regular waves inside. */
  readonly coefficients?: { readonly incident: ComplexMatrix; readonly scattered: ComplexMatrix };
}

/** The one error that is stated for results with automatic orders: that of the orders, and that of the mean over sizes. */
export const totalError = ({
  chosenOrders,
  sizeError = 0,
}: Pick<Results, "chosenOrders" | "sizeError">): number =>
  Math.min(NO_ESTIMATE, (chosenOrders?.error ?? 0) + sizeError);
