import { forEachCloseSource } from "../../config/close-sources.js";
import type { RunConfig } from "../../config/run-config.js";
import { distance } from "../../math/geometry.js";
import { MieSphere } from "../../particles/mie/sphere.js";
import type { Medium } from "../../waves/medium.js";

/** Terms that peak below this order are seen by the first trials anyway. */
const EARLY = 2;
/** A shape's surface may be far within its circumscribing sphere, so its terms are not waited for beyond this. */
const LATEST_FOR_SHAPES = 8;
/** A scatterer of radius r, at a height h above a surface, meets (r/2h)³ of its own field again; this many times that at a resonance. */
const RESONANCE = 10;

/**
 * For each scatterer, the order at which the terms of a small source near its surface peak: n² (R/d)²ⁿ does so at
 * 1/|ln(d/R)|. Until then they may all be tiny, and trials would agree long before they are right. Zero if there is none.
 */
export function lateOrders(config: RunConfig, media: readonly Medium[], tolerance: number): Float64Array {
  const { scatterers, particles, requests, wavelengths } = config;
  const peaks = new Float64Array(scatterers.length);
  const note = (target: number, apart: number): void => {
    const { particle, radius } = scatterers[target];
    const latest = particles[particle].kind === "sphere" ? Infinity : LATEST_FOR_SHAPES;
    const peak = Math.min(latest, 1 / Math.abs(Math.log(apart / radius)));
    if (peak > EARLY && Number.isFinite(peak)) peaks[target] = Math.max(peaks[target], peak);
  };
  forEachCloseSource(config, ({ target, source, distance: apart }) => {
    const { radius } = scatterers[source];
    const height = Math.abs(apart - scatterers[target].radius);
    if (2 * height > radius && RESONANCE * (radius / (2 * height)) ** 3 > tolerance) note(target, apart);
  });
  for (const [j, { particle: index, position, container }] of requests.decayRates
    ? scatterers.entries()
    : []) {
    const particle = particles[index];
    // A clear sphere takes nothing from the near field of an emitter.
    const isClear =
      particle.kind === "sphere" && new MieSphere(particle, wavelengths[0], media[j], 1).lossless;
    if (container !== undefined || isClear) continue;
    for (const emitter of requests.decayRates ?? []) note(j, distance(emitter.position, position));
  }
  return peaks;
}
