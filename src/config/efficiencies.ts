import type { DenseTMatrix } from "./t-matrix.js";

/**
 * Powers that belong to single scatterers, over the irradiance of a unit plane wave in the host, and so areas.
 * All three are fluxes through the scatterer's circumscribing sphere.
 */
export interface ScattererPowers {
  /** Inward, of the cross term between its outgoing field and the incident wave; zero inside a container. */
  readonly extinction: Float64Array;
  /** Outward, of its outgoing field alone. In a cluster this is not extinction less absorption. */
  readonly scattering: Float64Array;
  /** Inward, of the whole field. It includes what the scatterers inside it absorb. */
  readonly absorption: Float64Array;
}

export function zeroPowers(count: number): ScattererPowers {
  return {
    extinction: new Float64Array(count),
    scattering: new Float64Array(count),
    absorption: new Float64Array(count),
  };
}

/** The light cos γ·(first) + sin γ·(second) gives first·cos²γ + second·sin²γ + 2·mixed·sin γ cos γ. */
export interface PolarisedPowers {
  readonly first: ScattererPowers;
  readonly second: ScattererPowers;
  readonly mixed: ScattererPowers;
}

/** When to stop adding orders to a collective T-matrix. */
export interface GrowthLimits {
  readonly maxOrder: number;
  /** An area: the last order is the first that adds no more than this to the averaged extinction. */
  readonly tolerance: number;
  /** The same must hold for the extinction less the absorption. */
  readonly watchScattering: boolean;
}

/** The collective T-matrix about the origin. It takes no account of a beam's profile. */
export interface GrownTMatrix {
  readonly tMatrix: DenseTMatrix;
  /** Element l − 1: what the incident waves of order l add to the powers, averaged over orientations. */
  readonly shares: readonly ScattererPowers[];
}

export interface EfficiencyRequests {
  /** For the first incidence, in the first two polarisations, which must be orthogonal. */
  readonly scattererPowers?: boolean;
  /** A T-matrix that is given is handed on as it is, and nothing is solved for it. */
  readonly grownTMatrix?: GrowthLimits | GrownTMatrix;
}

export interface EfficiencyResults {
  readonly scattererPowers?: PolarisedPowers;
  readonly grownTMatrix?: GrownTMatrix;
}
