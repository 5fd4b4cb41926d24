import type { Direction } from "./angular.js";
import type { Material } from "./material.js";

/** x and y, in the plane of the layers and of the lattice. */
export type Lateral = readonly [x: number, y: number];

/** The two primitive vectors of a lattice. */
export type LatticeVectors = readonly [Lateral, Lateral];

/**
 * Plane layers and a lattice. They take the place of the uniform host, which is left as the unit of
 * `ScattererPowers`. An incidence with cos β > 0 comes from the lowest layer and any other from the highest; its angles
 * and its unit amplitude are those in that layer. The scatterers are those of one cell.
 */
export interface Surroundings {
  /** The heights z of the boundaries, ascending; none for a lattice in a uniform medium. */
  readonly boundaries: readonly number[];
  /** From the lowest layer up; one more than there are boundaries. */
  readonly materials: readonly Material[];
  readonly lattice?: LatticeVectors;
  /** The incident wave, continued as if there were no boundary, has zero phase at (0, 0, this); 0 by default. */
  readonly phaseHeight?: number;
}

/** For the lowest layer and for the highest. */
export type DownUp<Value> = readonly [down: Value, up: Value];

/** Shares of the incident power. What enters an absorbing half-space counts as transmitted. */
export interface PowerShares {
  readonly reflectance: number;
  readonly transmittance: number;
}

/** Areas, over the incident irradiance. They are zero in a half-space that absorbs. */
export interface HalfSpacePowers {
  /** What the scatterers take from the reflected or the transmitted beam. */
  readonly extinction: DownUp<number>;
  readonly scattering?: DownUp<number>;
}

/** A plane wave that leaves a lattice. In a half-space that absorbs, it is listed by Re n and carries nothing. */
export interface DiffractionOrder {
  /** The multiples of the two reciprocal vectors. */
  readonly indices: readonly [number, number];
  readonly direction: Direction;
  /** Its share of the incident power for each polarisation, the beam of the bare layers included. */
  readonly efficiencies: readonly number[];
  /** Of the scatterers' field alone, laid out like a phase matrix. Element 11 is a share of unpolarised power. */
  readonly muellerMatrix: Float64Array;
}

export interface Diffraction {
  readonly orders: DownUp<readonly DiffractionOrder[]>;
  /** For each polarisation. `absorptance` is that of the scatterers, and the layers absorb the rest. */
  readonly shares: readonly (PowerShares & { readonly absorptance: number })[];
}

export interface SurroundingsRequests {
  readonly outgoingLight?: {
    /** Without a lattice: whether to integrate the scattered light over each half-space. */
    readonly hemispheres: boolean;
    /** Without a lattice: where to give phase matrices. Each is a direction in the half-space to which it points. */
    readonly directions: readonly Direction[];
  };
}

/** The light of one incidence that leaves the layers or the lattice. */
export interface OutgoingLight {
  /** Without the scatterers, for each polarisation. */
  readonly bare: readonly PowerShares[];
  /** Without a lattice, for each polarisation. */
  readonly halfSpaces?: readonly HalfSpacePowers[];
  /** Without a lattice, for each direction; as those of `FarField` in the target frame. */
  readonly phaseMatrices?: Float64Array;
  readonly diffraction?: Diffraction;
}

export interface SurroundingsResults {
  /** One for each incidence. */
  readonly outgoingLight?: readonly OutgoingLight[];
}

/** The layer that holds a height, from 0 for the lowest. A boundary belongs to the layer above it. */
export function layerAt(boundaries: readonly number[], z: number): number {
  const above = boundaries.findIndex((boundary) => z < boundary);
  return above < 0 ? boundaries.length : above;
}
