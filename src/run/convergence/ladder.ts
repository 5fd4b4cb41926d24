import { bandwidth } from "../../config/automatic-orders.js";
import type { RunConfig } from "../../config/run-config.js";
import { distance } from "../../math/geometry.js";
import { WEAK_ABSORPTION } from "../../observables/probes/probe.js";
import { resonancesAbove } from "../../particles/mie/resonances.js";
import { type Medium, realWavenumber } from "../../waves/medium.js";

/** The orders that the scatterers should have after any raise. */
export type Ladder = (raise: number) => Int32Array;

/** The size parameter of each scatterer in the medium around it, or that of its contents if that is more. */
function sizesOf({ scatterers }: RunConfig, media: readonly Medium[]): Float64Array {
  const sizes = Float64Array.from(scatterers, ({ radius }, j) => realWavenumber(media[j]) * radius);
  for (const [j, { container, position, radius }] of scatterers.entries()) {
    if (container === undefined) continue;
    const reach = distance(position, scatterers[container].position) + radius;
    sizes[container] = Math.max(sizes[container], realWavenumber(media[j]) * reach);
  }
  return sizes;
}

/** For each scatterer, the order that its size needs, or that of its last resonance that could show in the results. */
function loneOrders(
  config: RunConfig,
  media: readonly Medium[],
  sizes: Float64Array,
  tolerance: number,
): number[] {
  const { scatterers, particles, wavelengths, requests } = config;
  const isSeenNear =
    requests.nearField || requests.decayRates || scatterers.length > 1 || config.surroundings;
  const known = new Map<string, number>();
  return scatterers.map(({ particle: index }, j) => {
    const [particle, usual] = [particles[index], Math.max(2, bandwidth(sizes[j], tolerance))];
    if (particle.kind !== "sphere") return usual;
    const key = `${index} ${usual} ${media[j].index.re}`;
    const order =
      known.get(key) ??
      resonancesAbove(usual, particle, wavelengths[0], media[j]).findLast(
        ({ entry, field }) => entry > WEAK_ABSORPTION * tolerance || (isSeenNear && field > tolerance),
      )?.order ??
      usual;
    known.set(key, order);
    return order;
  });
}

/**
 * Each scatterer starts where its terms have begun to fall, and climbs by steps in which they fall markedly.
 * @param peaks from `lateOrders`
 */
export function ladderOf(
  config: RunConfig,
  media: readonly Medium[],
  tolerance: number,
  peaks?: Float64Array,
): Ladder {
  const sizes = sizesOf(config, media);
  const alone = loneOrders(config, media, sizes, tolerance);
  const starts = config.scatterers.map(({ selection = [] }, j) =>
    Math.max(
      alone[j],
      Math.ceil(2 * (peaks?.[j] ?? 0)),
      ...selection.map(({ lowest, highest }) => (lowest <= highest ? lowest : 0)),
    ),
  );
  const steps = sizes.map((size, j) => Math.max(1, Math.cbrt(size) / 2, (peaks?.[j] ?? 0) / 4));
  return (raise) => Int32Array.from(starts, (start, j) => start + Math.round(raise * steps[j]));
}
