import type { RunConfig } from "../config/run-config.js";

/** The configuration of one wavelength alone, which is all that the thread that solves it is sent. */
export function configAt(config: RunConfig, index: number): RunConfig {
  const { particleMatrix, systemMatrix, coefficients, ...everyWavelength } = config.requests;
  return {
    ...config,
    wavelengths: [config.wavelengths[index]],
    particles: config.particles.map((particle) =>
      particle.kind === "imported" ? { ...particle, tMatrices: [particle.tMatrices[index]] } : particle,
    ),
    requests: index === config.wavelengths.length - 1 ? config.requests : everyWavelength,
  };
}
