import type { RandomOrientation } from "../../config/angular.js";
import { asymmetryParameter, element, phaseMatricesAt, scatteringCrossSection } from "./phase-expansion.js";

/** What remote sensing asks of randomly oriented particles. Z is the phase matrix at 180°. */
export interface ScatteringRatios {
  /** C_sca / C_ext */
  readonly albedo: number;
  readonly asymmetry: number;
  /** The radar cross-section, 4π Z₁₁. */
  readonly backscattering: number;
  /** C_ext / Z₁₁, in steradians. */
  readonly lidarRatio: number;
  /** Cross-polarised over co-polarised return of linearly polarised light: (Z₁₁ − Z₂₂)/(Z₁₁ + Z₂₂). */
  readonly linearDepolarisation: number;
  /** Return with the incident helicity over that with the opposite one, both helicities averaged: (Z₁₁ + Z₄₄)/(Z₁₁ − Z₄₄). */
  readonly circularDepolarisation: number;
}

/** A target that scatters nothing has all its ratios reported as 0. */
const ratio = (top: number, bottom: number): number => (bottom === 0 ? 0 : top / bottom);

export function scatteringRatios({ expansion, extinction }: RandomOrientation): ScatteringRatios {
  const back = phaseMatricesAt(expansion, Float64Array.of(Math.PI));
  const [z11, z22, z44] = [11, 22, 44].map((ij) => back[element(ij)]);
  return {
    albedo: ratio(scatteringCrossSection(expansion), extinction),
    asymmetry: asymmetryParameter(expansion),
    backscattering: 4 * Math.PI * z11,
    lidarRatio: ratio(extinction, z11),
    // Both numerators are intensities, which only rounding can make negative.
    linearDepolarisation: ratio(Math.max(0, z11 - z22), z11 + z22),
    circularDepolarisation: ratio(Math.max(0, z11 + z44), z11 - z44),
  };
}
