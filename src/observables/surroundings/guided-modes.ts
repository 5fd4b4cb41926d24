import { PLANE_POLARISATIONS, TM } from "../../schemes/surroundings/fresnel.js";
import type { Stack } from "../../schemes/surroundings/stack.js";

export interface GuidedMode {
  /** TM or TE. */
  readonly polarisation: number;
  /** κ/k₀ */
  readonly effectiveIndex: number;
  /** How far the boundary conditions are from being met there, on a scale of 1. */
  readonly mismatch: number;
}

/** The search takes `least` steps in κ, and `perRadian` more for the optical thickness, up to `most`. */
const STEPS = { least: 100, perRadian: 20, most: 40_000 };

/**
 * Carries ψ and ψ′/w, with w = ε for TM and 1 for TE, from a wave that decays downward. The result is zero where the
 * wave decays upward too. Lengths are in units of 1/k₀.
 */
function mismatchAt(
  stack: Stack,
  permittivities: readonly number[],
  polarisation: number,
  index: number,
): number {
  const weight = (layer: number): number => (polarisation === TM ? permittivities[layer] : 1);
  const decay = (layer: number): number =>
    Math.sqrt(Math.max(0, index * index - permittivities[layer])) / weight(layer);
  let [value, slope] = [1, decay(0)];
  for (let layer = 1; layer < stack.top; layer++) {
    const thickness = stack.thickness(layer) * stack.media[0].vacuumWavenumber;
    const square = permittivities[layer] - index * index;
    const angle = Math.sqrt(Math.abs(square)) * thickness;
    const [even, odd] = square > 0 ? [Math.cos(angle), Math.sin(angle)] : [1, Math.tanh(angle)];
    const reach = angle > 0 ? (odd * thickness) / angle : thickness;
    [value, slope] = [
      even * value + reach * weight(layer) * slope,
      even * slope - (square * reach * value) / weight(layer),
    ];
    const size = Math.abs(value) + Math.abs(slope) || 1;
    value /= size;
    slope /= size;
  }
  return slope + decay(stack.top) * value;
}

/** The modes that a stack guides without loss, by polarisation and rising κ. */
export function guidedModes(stack: Stack): GuidedMode[] {
  if (stack.top === 0 || stack.permittivities.some(({ im }) => im !== 0)) return [];
  const permittivities = stack.permittivities.map(({ re }) => re);
  const { vacuumWavenumber } = stack.media[0];
  const low = Math.max(stack.media[0].index.re, stack.media[stack.top].index.re);
  const high = stack.singularReach(vacuumWavenumber) / vacuumWavenumber;
  const radians = (stack.boundaries[stack.top - 1] - stack.boundaries[0]) * vacuumWavenumber * high;
  const steps = Math.min(STEPS.most, Math.ceil(STEPS.least + STEPS.perRadian * radians));
  return PLANE_POLARISATIONS.flatMap((polarisation) => {
    const at = (index: number): number => mismatchAt(stack, permittivities, polarisation, index);
    const modes: GuidedMode[] = [];
    for (let step = 0; step < steps; step++) {
      let [from, to] = [step, step + 1].map((each) => low + ((high - low) * each) / steps);
      const first = at(from);
      if (!(first * at(to) < 0)) continue;
      for (let middle = (from + to) / 2; middle > from && middle < to; middle = (from + to) / 2) {
        if (first * at(middle) > 0) from = middle;
        else to = middle;
      }
      modes.push({ polarisation, effectiveIndex: from, mismatch: Math.abs(at(from)) });
    }
    return modes;
  });
}
