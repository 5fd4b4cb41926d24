import type { Direction } from "../../config/angular.js";
import type { Warn } from "../../config/diagnostic.js";
import type { Polarisation } from "../../config/run-config.js";
import { type Interval, refinePanels } from "../../math/adaptive-quadrature.js";
import { absSquared, complex, conj, mul } from "../../math/complex.js";
import type { Background } from "../../schemes/surroundings/background.js";
import { StackWaves } from "../../schemes/surroundings/fresnel.js";
import { DOWN, type Stack, UP, type Way } from "../../schemes/surroundings/stack.js";
import { CHANNELS_WIDTH } from "../angular/helicity.js";
import { combined, specularBeam } from "./beams.js";
import { channelsOf, type Radiation } from "./radiation.js";

/** The error left after the last halving is far below the tolerance. A panel holds a few fringes of a thick layer. */
const POLAR_RULE = { nodes: 16, tolerance: 1e-8, mostPanels: 5000 };

function wavesAlong(stack: Stack, way: Way, theta: number): StackWaves {
  const kappa = stack.media[stack.outer(way)].left.re * Math.abs(Math.sin(theta));
  return new StackWaves(stack, complex(stack.offGrazing(kappa)));
}

/** Takes |B|² to the power in a steradian, in units of a unit wave in vacuum. */
function intensityFactor({ stack, kz }: StackWaves, way: Way): number {
  return absSquared(kz[stack.outer(way)]) * stack.media[stack.outer(way)].index.re;
}

/**
 * The optical theorem for a beam E₀ that leaves the layers: it loses −4π (k_z/k₀) Re E₀*·B.
 * @param radiation Of this incidence, in LINEAR_X and LINEAR_Y.
 */
export function beamExtinction(
  radiation: Radiation,
  background: Background,
  polarisation: Polarisation,
  way: Way,
): number {
  const { stack, waves, azimuth } = background;
  const kz = waves.kz[stack.outer(way)];
  if (!stack.isClear(stack.outer(way)) || kz.re === 0) return 0;
  const scattered = combined(radiation.amplitudes(waves, way, [azimuth]).data, polarisation);
  const beam = specularBeam(background, polarisation, way, 0);
  const overlap = beam.reduce((sum, part, p) => sum + mul(conj(part), scattered[p]).re, 0);
  return 0 - (4 * Math.PI * kz.re * overlap) / (stack.media[0].vacuumWavenumber * background.irradiance);
}

/** The power that each column scatters into a half-space, in units of the irradiance of a unit wave in vacuum. */
export function hemispherePowers(radiation: Radiation, way: Way, warn: Warn): number[] {
  const { stack } = radiation.environment;
  const { columns } = radiation.scattered;
  if (!stack.isClear(stack.outer(way))) return new Array<number>(columns).fill(0);
  // The intensity has a root's kink at the critical angle; θ goes as sin² on each side of it, which smooths that.
  const [here, there] = [stack.outer(way), stack.top - stack.outer(way)].map(
    (layer) => stack.media[layer].left,
  );
  const isCritical = there.re < here.re && there.im < there.re;
  const stops = [0, ...(isCritical ? [Math.asin(there.re / here.re)] : []), Math.PI / 2];
  const ring = (at: number): number[] => {
    const leg = Math.floor(at);
    const width = stops[leg + 1] - stops[leg];
    const theta = stops[leg] + width * Math.sin((Math.PI / 2) * (at - leg)) ** 2;
    const waves = wavesAlong(stack, way, theta);
    const measure = Math.PI ** 2 * width * Math.sin(Math.PI * (at - leg)) * Math.sin(theta);
    return radiation.meanSquares(waves, way).map((power) => power * measure * intensityFactor(waves, way));
  };
  const { integral, converged } = refinePanels(
    ring,
    stops.slice(1).map((_, leg): Interval => [leg, leg + 1]),
    POLAR_RULE,
  );
  if (!converged) {
    warn({
      code: "unresolved-layers",
      cause: `The light scattered ${way === UP ? "upward" : "downward"} has more fringes than its integral resolves, and that integral has not converged.`,
      remedy: "Treat a layer that is thousands of wavelengths thick as a half-space.",
    });
  }
  return [...integral];
}

/** Amplitude matrices, scaled so that their Mueller matrices are areas per steradian over the incident irradiance. */
export function channelsAlong(
  radiation: Radiation,
  background: Background,
  directions: readonly Direction[],
): Float64Array {
  const { stack } = background;
  const matrices = new Float64Array(CHANNELS_WIDTH * directions.length);
  for (const [i, { theta, phi }] of directions.entries()) {
    const way = Math.cos(theta) > 0 ? UP : DOWN;
    if (!stack.isClear(stack.outer(way))) continue;
    const waves = wavesAlong(stack, way, theta);
    const { data } = radiation.amplitudes(waves, way, [Math.sin(theta) < 0 ? phi + Math.PI : phi]);
    matrices.set(channelsOf(data, intensityFactor(waves, way) / background.irradiance), CHANNELS_WIDTH * i);
  }
  return matrices;
}
