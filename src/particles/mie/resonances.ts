import { bandwidth } from "../../config/automatic-orders.js";
import type { SphereParticle } from "../../config/particle.js";
import { powerOfTwo } from "../../math/power-of-two.js";
import { type Medium, realWavenumber } from "../../waves/medium.js";
import { mediumAt } from "./region.js";
import { MieSphere } from "./sphere.js";

/** A resonance is about as wide as its entry of T is small beside it, and one narrower than this cannot be hit by a double. */
const NARROWEST = 1e-18;
/** A resonant order stands out from the one before by at least this factor. */
const PEAK = 3;

/** A whispering-gallery mode, with its entry of T and about the field that it raises on the surface. */
export interface Resonance {
  readonly order: number;
  readonly entry: number;
  readonly field: number;
}

/**
 * The resonances of a sphere above an order. Light is trapped at the orders from x to mx, so one of them can be strong
 * long after all those before it have died away.
 */
export function resonancesAbove(
  order: number,
  particle: SphereParticle,
  wavelength: number,
  medium: Medium,
): Resonance[] {
  const size = realWavenumber(medium) * particle.regions[particle.regions.length - 1].radius;
  const trapped = particle.regions.map(({ material, radius }) =>
    material.kind === "perfect-conductor" ? 0 : realWavenumber(mediumAt(material, wavelength)) * radius,
  );
  const highest = Math.min(Math.floor(Math.max(...trapped)), bandwidth(size, NARROWEST));
  if (highest <= order) return [];
  const { response, exponents } = new MieSphere(particle, wavelength, medium, highest);
  // In balance an entry is of order one, but at a resonance.
  const balanced = (n: number): number => Math.hypot(...response.entries.subarray(8 * n - 8, 8 * n));
  const found: Resonance[] = [];
  for (let n = order + 1; n <= highest; n++) {
    if (!(balanced(n) > PEAK * balanced(n - 1))) continue;
    const surface = balanced(n) * powerOfTwo(-exponents[n]);
    found.push({
      order: n,
      entry: surface * powerOfTwo(-exponents[n]),
      field: (surface * Math.sqrt(2 * n + 1)) / size,
    });
  }
  return found;
}
