import {
  type GrownTMatrix,
  type PolarisedPowers,
  type ScattererPowers,
  zeroPowers,
} from "../../config/efficiencies.js";
import type { MstmTarget } from "../../config/mstm-layout.js";
import type { Scatterer } from "../../config/particle.js";

export const POWER_KINDS = ["extinction", "absorption", "scattering"] as const;

/** Extinction, absorption and scattering, in the order in which MSTM prints them. */
export type Triple = readonly [extinction: number, absorption: number, scattering: number];

/** Turns an area into MSTM's efficiency, whose unit of flux is that of a unit wave in vacuum. */
export function efficiencyFactor(target: Pick<MstmTarget, "mediumIndex">, radius: number): number {
  return target.mediumIndex.re / (Math.PI * radius * radius);
}

function weightedSum(terms: readonly (readonly [number, ScattererPowers])[]): ScattererPowers {
  const sum = zeroPowers(terms[0][1].extinction.length);
  for (const [weight, powers] of terms) {
    for (const kind of POWER_KINDS) {
      for (let i = 0; i < sum[kind].length; i++) sum[kind][i] += weight * powers[kind][i];
    }
  }
  return sum;
}

export function unpolarised({ first, second }: PolarisedPowers): ScattererPowers {
  return weightedSum([
    [0.5, first],
    [0.5, second],
  ]);
}

/** For light polarised at `angle` (radians) from the first direction towards the second. */
export function polarisedAt({ first, second, mixed }: PolarisedPowers, angle: number): ScattererPowers {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return weightedSum([
    [cos * cos, first],
    [sin * sin, second],
    [2 * sin * cos, mixed],
  ]);
}

/** A beam weakens the incident waves of order l by exp(−c²(l + ½)²), and their powers by its square. */
export function orientationAveraged({ shares }: GrownTMatrix, constant: number): ScattererPowers {
  return weightedSum(shares.map((share, at) => [Math.exp(-2 * (constant * (at + 1.5)) ** 2), share]));
}

export function sphereEfficiencies(powers: ScattererPowers, index: number, factor: number): Triple {
  return [
    factor * powers.extinction[index],
    factor * powers.absorption[index],
    factor * powers.scattering[index],
  ];
}

/** Sums over the outer spheres. The cluster scatters what it removes and does not absorb. */
export function totalEfficiencies(
  powers: ScattererPowers,
  scatterers: readonly Scatterer[],
  factor: number,
): Triple {
  let extinction = 0;
  let absorption = 0;
  for (const [index, { container }] of scatterers.entries()) {
    if (container !== undefined) continue;
    extinction += factor * powers.extinction[index];
    absorption += factor * powers.absorption[index];
  }
  return [extinction, absorption, extinction - absorption];
}

/** What each sphere's own material absorbs: its absorption less that of the spheres directly inside it. */
export function volumeAbsorption(
  { absorption }: ScattererPowers,
  scatterers: readonly Scatterer[],
): Float64Array {
  const own = absorption.slice();
  for (const [index, { container }] of scatterers.entries()) {
    if (container !== undefined) own[container] -= absorption[index];
  }
  return own;
}
