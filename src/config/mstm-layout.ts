import type { Complex } from "../math/complex.js";
import type { Vector3 } from "../math/geometry.js";
import type { Ball } from "./close-pairs.js";
import type { PolarisedPowers } from "./efficiencies.js";
import type { GridAxis } from "./run-config.js";

/**
 * What an MSTM deck says of its output, beyond the physics in its `RunConfig`s: one entry for each. Lengths are
 * in units of 1/k₀, and angles in degrees.
 */
export type MstmLayout =
  | { readonly version: 2 | 3; readonly runs: readonly Mstm23Run[] }
  | { readonly version: 4; readonly runs: readonly Mstm4Run[] };

/** Refractive indices for left- and right-handed waves; equal unless the material is optically active. */
export interface IndexPair {
  readonly left: Complex;
  readonly right: Complex;
}

/** Efficiencies of a sphere alone in its medium, as 2 Σ(…)/a² with a the vacuum size parameter. */
export interface LoneEfficiencies {
  readonly extinction: number;
  readonly absorption: number;
}

export type ParticleDescription =
  { readonly indices: IndexPair; readonly lone: LoneEfficiencies } | { readonly tMatrixFile: string };

export interface MstmTarget {
  /** One for each of the run's particles. */
  readonly descriptions: readonly ParticleDescription[];
  /** The harmonic mean of the two indices of the medium that the light comes from. Its real part is the irradiance of a unit wave, 1 in vacuum. */
  readonly mediumIndex: Complex;
  /** Where the run's origin lies in the deck's axes. */
  readonly origin: Vector3;
  /** x_v = (Σ a³)^⅓ over the outer spheres. */
  readonly volumeRadius: number;
}

export interface OutputName {
  readonly name: string;
  /** "continue" adds to what this deck has written so far; "append" also to a file from before. */
  readonly mode: "replace" | "continue" | "append";
}

/** Values that are only repeated in the output, as the deck gave them. */
export interface SolverEcho {
  readonly mieEpsilon: number;
  readonly solutionEpsilon: number;
  readonly maxIterations: number;
}

interface RunBase {
  /** As printed: in version 4 it starts again with each output file. */
  readonly number: number;
  readonly output: OutputName;
  readonly positionFile: string;
  readonly target: MstmTarget;
  /** Total efficiencies are cross-sections over π times the square of this. */
  readonly referenceRadius: number;
  readonly lengthScale: number;
  readonly indexScale: Complex;
  readonly solver: SolverEcho;
  readonly listSpheres: boolean;
  /** c = 1/(k₀w₀); 0 for a plane wave. */
  readonly beamConstant: number;
  /** In the deck's axes, scaled. */
  readonly focalPoint: Vector3;
}

export interface AngleGrid {
  readonly thetaRange: readonly [min: number, max: number];
  readonly phiRange: readonly [min: number, max: number];
  /** Where the directions come from, if not from the ranges. */
  readonly file?: string;
  readonly inTargetFrame: boolean;
  /** θ and φ of each row, as printed. */
  readonly labels: readonly (readonly [theta: number, phi: number])[];
}

export interface PlaneMap {
  readonly file: OutputName;
  /** 0: |E|²; 1: E; 2: E and H. */
  readonly content: number;
  /** The axis normal to the plane; 0 is x. The plane's own axes u and v follow it cyclically. */
  readonly normal: number;
  readonly position: number;
  readonly corners: readonly [u1: number, v1: number, u2: number, v2: number];
  readonly counts: readonly [u: number, v: number];
  readonly step: number;
  readonly polarisationAngle: number;
  readonly planeWaveEpsilon: number;
}

export interface FixedOrientation {
  readonly kind: "fixed";
  readonly alpha: number;
  readonly beta: number;
  readonly azimuthAverage: boolean;
  readonly translationEpsilon: number;
  /** The file that the coefficients come from. `powers` is absent if an earlier run of the deck writes it. */
  readonly coefficientSource?: { readonly name: string; readonly powers?: PolarisedPowers };
  readonly coefficientFile?: OutputName;
  readonly nearField?: PlaneMap;
}

export interface RandomOrientationFiles {
  readonly kind: "random";
  readonly tMatrixFile: string;
  readonly isRead: boolean;
  readonly convergenceEpsilon: number;
}

/** A run of version 2.2 or 3.0. */
export interface Mstm23Run extends RunBase {
  readonly comments: readonly string[];
  readonly chiralScale: Complex;
  readonly eulerAngles: Vector3;
  /** Absent when 2.2 would translate exactly between all pairs. */
  readonly farTranslation?: { readonly distance: number; readonly iterations: number };
  readonly angles: AngleGrid;
  /** Divide all elements but S11 by S11. */
  readonly normalise: boolean;
  readonly orientation: FixedOrientation | RandomOrientationFiles;
}

export type Mstm4Matrix =
  /** Angles in the plane of incidence, or from the direction of incidence for the two averages. */
  | { readonly kind: "plane" | "azimuth-average" | "random"; readonly angles: readonly number[] }
  /** Angles from the outward normal, first in layer 0 and then in the top layer. */
  | { readonly kind: "sides"; readonly angles: readonly number[] }
  /** The diffraction orders of a lattice. */
  | { readonly kind: "orders" }
  /** The directions are these points on the backward hemisphere, then on the forward one. */
  | { readonly kind: "map"; readonly points: readonly (readonly [kx: number, ky: number])[] };

export type Mstm4Incidence =
  | { readonly kind: "random" }
  | { readonly kind: "angle"; readonly alpha: number; readonly beta: number }
  /** `lateral` is m sin β. */
  | { readonly kind: "lateral"; readonly alpha: number; readonly lateral: number; readonly upward: boolean };

export interface BoxMap {
  readonly file: OutputName;
  /** Counts the deck's maps from 1. */
  readonly number: number;
  readonly corners: readonly [low: Vector3, high: Vector3];
  /** x varies fastest. */
  readonly axes: readonly [x: GridAxis, y: GridAxis, z: GridAxis];
  readonly scatteredOnly: boolean;
}

/** As the deck has them: neighbours of one index stay apart. */
export interface Mstm4Layers {
  readonly boundaries: readonly number[];
  /** From layer 0 up. */
  readonly indices: readonly Complex[];
}

export interface Mstm4Run extends RunBase {
  readonly layers: Mstm4Layers;
  readonly incidence: Mstm4Incidence;
  readonly singleOrigin: boolean;
  /** Whether to print the scattering into each half-space. */
  readonly upAndDown: boolean;
  readonly incidentFrame: boolean;
  readonly matrix?: Mstm4Matrix;
  readonly normaliseS11: boolean;
  readonly nearField?: BoxMap;
  /** `grid` holds the last of the far field's directions, from which the diffuse light is summed. */
  readonly average?: {
    readonly over: "configurations" | "incidences";
    readonly count: number;
    readonly grid?: { readonly order: number; readonly expandable: boolean };
  };
  /** A random target that is to be written out, before `lengthScale`. */
  readonly generated?: { readonly file: OutputName; readonly spheres: readonly Ball[] };
}
