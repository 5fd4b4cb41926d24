import { bandwidth } from "../../config/automatic-orders.js";
import type { RunConfig } from "../../config/run-config.js";
import { distance } from "../../math/geometry.js";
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
  const starts = config.scatterers.map(({ selection = [] }, j) =>
    Math.max(
      2,
      bandwidth(sizes[j], tolerance),
      Math.ceil(2 * (peaks?.[j] ?? 0)),
      ...selection.map(({ lowest, highest }) => (lowest <= highest ? lowest : 0)),
    ),
  );
  const steps = sizes.map((size, j) => Math.max(1, Math.cbrt(size) / 2, (peaks?.[j] ?? 0) / 4));
  return (raise) => Int32Array.from(starts, (start, j) => start + Math.round(raise * steps[j]));
}
