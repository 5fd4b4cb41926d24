import type { RunConfig } from "../../config/run-config.js";
import { mediumAt } from "../../particles/mie/region.js";
import { refuseIfOutOfReach } from "../../particles/shaped-particle.js";
import { scaledConfig } from "../size-average.js";

/**
 * Refuses a shape that no method would begin on, at the largest size and at either end of the spectrum. The job that
 * would find this out may be the last, hours away. Shapes that do not lie in the host are left to their jobs.
 */
export function checkShapeReach(config: RunConfig): void {
  const { wavelengths, sizes, surroundings, host } = config;
  if (surroundings || !config.particles.some(({ kind }) => kind === "shape")) return;
  const largest = sizes?.reduce((most, { scale }) => Math.max(most, scale), 0);
  const { particles, scatterers } = largest === undefined ? config : scaledConfig(config, largest);
  const used = new Set(scatterers.flatMap((one) => (one.container === undefined ? [one.particle] : [])));
  const ends = [Math.min, Math.max].map((pick) => wavelengths.reduce((end, each) => pick(end, each)));
  for (const wavelength of new Set(ends)) {
    const hostIndex = mediumAt(host, wavelength).index.re;
    for (const index of used) {
      const particle = particles[index];
      if (particle.kind === "shape") refuseIfOutOfReach(particle, { wavelength, hostIndex });
    }
  }
}
