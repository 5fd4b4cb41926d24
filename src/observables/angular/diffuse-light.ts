import {
  type Direction,
  type FarField,
  PHASE_MATRIX_WIDTH,
  type PhaseExpansion,
} from "../../config/angular.js";
import { CHANNELS_WIDTH, phaseMatricesOf } from "./helicity.js";
import { expandPhaseMatrices, integrateElement, type PolarRule, polarRule } from "./phase-expansion.js";

/** Rings of directions on which the products of far fields up to an order can be summed exactly. */
export interface DirectionGrid {
  readonly order: number;
  /** Twice the rings, which an expansion in the polar angle takes. */
  readonly expandable: boolean;
}

/** The light of an average over samples, less that of its mean, or coherent, field. */
export interface DiffuseLight {
  /** At the directions that come before the grid's. */
  readonly phaseMatrices: Float64Array;
  /** Of all the scattered power, for unpolarised light. */
  readonly share: number;
  /** Like `FarField.azimuthAverage`. */
  readonly azimuthAverage?: PhaseExpansion;
}

/** A smaller share is the rounding of a difference between equal samples. */
const LEAST_SHARE = 1e-12;

const ruleOf = ({ order, expandable }: DirectionGrid): PolarRule =>
  polarRule((expandable ? 2 * order : order) + 1);

const azimuthsOf = ({ order }: DirectionGrid): number[] =>
  Array.from({ length: 2 * order + 4 }, (_, j) => (Math.PI * j) / (order + 2));

export function gridDirections(grid: DirectionGrid): Direction[] {
  const azimuths = azimuthsOf(grid);
  return [...ruleOf(grid).thetas].flatMap((theta) => azimuths.map((phi) => ({ theta, phi })));
}

/** The inverse of `linearAmplitudesOf`. */
function channelsOf(linear: Float64Array): Float64Array {
  const channels = new Float64Array(linear.length);
  for (let i = 0; i < linear.length; i += CHANNELS_WIDTH) {
    for (let part = 0; part < 2; part++) {
      const [sum, difference] = [
        linear[i + part] + linear[i + 6 + part],
        linear[i + part] - linear[i + 6 + part],
      ];
      // This part of i·S_φθ and of i·S_θφ.
      const lower = (2 * part - 1) * linear[i + 3 - part];
      const upper = (2 * part - 1) * linear[i + 5 - part];
      channels[i + part] = (sum + upper - lower) / 2;
      channels[i + 2 + part] = (difference - upper - lower) / 2;
      channels[i + 4 + part] = (difference + upper + lower) / 2;
      channels[i + 6 + part] = (sum - upper + lower) / 2;
    }
  }
  return channels;
}

/** @param turning Refer the incident Stokes vector to a basis that turns with the azimuth. */
function ringMeans(matrices: Float64Array, azimuths: readonly number[], turning: boolean): Float64Array {
  const means = new Float64Array(matrices.length / azimuths.length);
  for (const [j, phi] of azimuths.entries()) {
    const [cos, sin] = turning ? [Math.cos(2 * phi), Math.sin(2 * phi)] : [1, 0];
    for (let ring = 0; ring < means.length; ring += PHASE_MATRIX_WIDTH) {
      for (let row = 0; row < 4; row++) {
        const [from, to] = [ring * azimuths.length + PHASE_MATRIX_WIDTH * j + row, ring + row];
        means[to] += matrices[from];
        means[to + 4] += cos * matrices[from + 4] - sin * matrices[from + 8];
        means[to + 8] += sin * matrices[from + 4] + cos * matrices[from + 8];
        means[to + 12] += matrices[from + 12];
      }
    }
  }
  return means.map((sum) => sum / azimuths.length);
}

/**
 * ⟨Z(S)⟩ − Z(⟨S⟩), with S the amplitude matrix and Z its phase matrix.
 * @param mean The mean of the samples' far fields, whose directions end with those of the grid.
 */
export function diffuseLight(
  mean: FarField,
  frame: "incident" | "target",
  grid: DirectionGrid,
): DiffuseLight {
  const [rule, azimuths] = [ruleOf(grid), azimuthsOf(grid)];
  const start = mean.phaseMatrices.length - PHASE_MATRIX_WIDTH * rule.thetas.length * azimuths.length;
  const rings = (matrices: Float64Array): Float64Array =>
    ringMeans(matrices.subarray(start), azimuths, frame === "target");
  const power = (matrices: Float64Array): number => integrateElement(rings(matrices), 11, rule);
  const diffuse = phaseMatricesOf(channelsOf(mean.amplitudeMatrices)).map(
    (coherent, at) => mean.phaseMatrices[at] - coherent,
  );
  const [part, whole] = [power(diffuse), power(mean.phaseMatrices)];
  const isSeen = part > LEAST_SHARE * whole;
  if (!isSeen) diffuse.fill(0);
  return {
    phaseMatrices: diffuse.subarray(0, start),
    share: isSeen ? part / whole : 0,
    azimuthAverage: grid.expandable ? expandPhaseMatrices(rings(diffuse), rule) : undefined,
  };
}
