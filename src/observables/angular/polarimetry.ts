import { PHASE_MATRIX_WIDTH } from "../../config/angular.js";
import type { Polarimetry } from "../../config/results.js";
import type { Polarisation } from "../../config/run-config.js";
import { absSquared, add, conj, mul, scale, sub } from "../../math/complex.js";
import type { EulerAngles } from "../../math/geometry.js";
import { phaseMatricesOf } from "./helicity.js";

/** The frame of θ̂, φ̂ and r̂ along 𝓡ẑ, with φ = α, except that φ = 0 when β = 0. */
export function stokesFrame([alpha, beta]: EulerAngles): EulerAngles {
  return [beta === 0 ? 0 : alpha, beta, 0];
}

/** The Stokes vector, on θ̂ and φ̂, of a polarisation given on 𝓡x̂ and 𝓡ŷ. */
function incidentStokesVector(angles: EulerAngles, [x, y]: Polarisation): number[] {
  const turn = stokesTurn(angles);
  const theta = sub(scale(x, Math.cos(turn)), scale(y, Math.sin(turn)));
  const phi = add(scale(x, Math.sin(turn)), scale(y, Math.cos(turn)));
  const product = mul(theta, conj(phi));
  return [
    absSquared(theta) + absSquared(phi),
    absSquared(theta) - absSquared(phi),
    -2 * product.re,
    2 * product.im,
  ];
}

/** The angle from θ̂ to 𝓡x̂, about the direction of travel. */
export const stokesTurn = ([alpha, beta, gamma]: EulerAngles): number => (beta === 0 ? alpha + gamma : gamma);

/** @param channels [incidence][direction][channel], between the `stokesFrame`s of both. */
export function polarimetryOf(
  channels: Float64Array,
  incidences: readonly EulerAngles[],
  polarisations: readonly Polarisation[],
): Polarimetry {
  const phaseMatrices = phaseMatricesOf(channels);
  const row = phaseMatrices.length / incidences.length;
  const stokesVectors = new Float64Array((phaseMatrices.length * polarisations.length) / 4);
  let to = 0;
  for (const [index, angles] of incidences.entries()) {
    for (const polarisation of polarisations) {
      const incident = incidentStokesVector(angles, polarisation);
      for (let from = index * row; from < (index + 1) * row; from += PHASE_MATRIX_WIDTH, to += 4) {
        for (let i = 0; i < PHASE_MATRIX_WIDTH; i++)
          stokesVectors[to + (i & 3)] += phaseMatrices[from + i] * incident[i >> 2];
      }
    }
  }
  return { phaseMatrices, stokesVectors };
}
