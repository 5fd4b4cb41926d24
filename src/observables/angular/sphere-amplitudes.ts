import type { SphericalTMatrix } from "../../config/t-matrix.js";
import { addChannels, CHANNELS_WIDTH, multiplyAt } from "./helicity.js";
import { climbWignerLadder, polarAngles } from "./wigner-ladder.js";

/**
 * The channels of a sphere at each scattering angle, referred to the scattering plane:
 *
 *     S_λλ′ = (−i/k) Σ_n (2n + 1) w_n T^λλ′_n dⁿ_λ′λ(Θ)
 */
export function sphereAmplitudes(
  { order, entries }: SphericalTMatrix,
  k: number,
  thetas: Float64Array,
  weights?: Float64Array,
): Float64Array {
  const terms = new Float64Array(CHANNELS_WIDTH * (order + 1));
  for (let n = 1; n <= order; n++) {
    addChannels(terms, CHANNELS_WIDTH * n, entries, CHANNELS_WIDTH * (n - 1));
    const factor = (-(2 * n + 1) * (weights?.[n] ?? 1)) / k;
    for (let at = 0; at < CHANNELS_WIDTH; at += 2) multiplyAt(terms, CHANNELS_WIDTH * n + at, 0, factor);
  }

  const angles = polarAngles(thetas);
  const channels = new Float64Array(CHANNELS_WIDTH * thetas.length);
  // d₁₁ = d₋₁₋₁ serves the channels that keep the helicity, and d₁₋₁ = d₋₁₁ those that flip it.
  for (const [helicity, first, second] of [
    [1, 0, 6],
    [-1, 2, 4],
  ]) {
    climbWignerLadder(1, helicity, angles, order, (n, values) => {
      const firstRe = terms[CHANNELS_WIDTH * n + first];
      const firstIm = terms[CHANNELS_WIDTH * n + first + 1];
      const secondRe = terms[CHANNELS_WIDTH * n + second];
      const secondIm = terms[CHANNELS_WIDTH * n + second + 1];
      for (let i = 0, at = 0; i < values.length; i++, at += CHANNELS_WIDTH) {
        channels[at + first] += values[i] * firstRe;
        channels[at + first + 1] += values[i] * firstIm;
        channels[at + second] += values[i] * secondRe;
        channels[at + second + 1] += values[i] * secondIm;
      }
    });
  }
  return channels;
}
