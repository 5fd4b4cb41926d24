import { distance } from "../math/geometry.js";
import { forEachClosePair } from "./close-pairs.js";
import { withLatticeImages } from "./lattice-images.js";
import type { RunConfig } from "./run-config.js";
import { layerAt } from "./surroundings.js";

/**
 * Something that radiates from close to a scatterer's surface, outside it or within. Its field there has a term
 * n² (R/d)²ⁿ, or n² (d/R)²ⁿ, at each order n, with R the scatterer's radius and d the `distance` from its centre.
 */
export interface CloseSource {
  /** Index into `RunConfig.scatterers`. */
  readonly target: number;
  readonly distance: number;
  /** Another scatterer, one in a neighbouring cell of the lattice, or the target's own reflection in a boundary. */
  readonly kind: "scatterer" | "image" | "reflection";
  /** The scatterer whose waves these are. */
  readonly source: number;
  /** Of a reflection: the index of the boundary. */
  readonly boundary?: number;
}

/** Scatterers whose centres are farther apart than this many times the sum of their radii hardly mix orders. */
const CLOSE = 2;

/** Visits the close sources of all scatterers, in a time that grows as their number. */
export function forEachCloseSource(
  { scatterers, surroundings }: Pick<RunConfig, "scatterers" | "surroundings">,
  visit: (source: CloseSource) => void,
): void {
  const count = scatterers.length;
  forEachClosePair(withLatticeImages(scatterers, surroundings), CLOSE, (first, second, apart) => {
    if (first >= count || scatterers[first].container !== scatterers[second % count].container) return true;
    if (second >= count && scatterers[first].container !== undefined) return true;
    visit({
      target: first,
      source: second % count,
      distance: apart,
      kind: second < count ? "scatterer" : "image",
    });
    if (second < count) visit({ target: second, source: first, distance: apart, kind: "scatterer" });
    return true;
  });
  const boundaries = surroundings?.boundaries ?? [];
  for (const [j, { position, container }] of scatterers.entries()) {
    if (container !== undefined) {
      const apart = distance(position, scatterers[container].position);
      visit({ target: container, source: j, distance: apart, kind: "scatterer" });
      continue;
    }
    const layer = layerAt(boundaries, position[2]);
    for (const boundary of [layer - 1, layer]) {
      const apart = 2 * Math.abs(position[2] - boundaries[boundary]);
      // However far it is, a boundary may send evanescent waves, which are rich in high orders.
      if (boundary >= 0 && boundary < boundaries.length)
        visit({ target: j, source: j, distance: apart, kind: "reflection", boundary });
    }
  }
}
