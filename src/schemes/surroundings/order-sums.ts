import type { Backend } from "../../linalg/backend.js";
import { block, type ComplexMatrix, zeros } from "../../linalg/matrix.js";
import { type Complex, mul, phase, scale } from "../../math/complex.js";
import { modeCount } from "../../waves/modes.js";
import type { Anchor } from "./anchor.js";
import type { Order } from "./bloch-waves.js";
import { type Pair, PLANE_POLARISATIONS, pairOf, type StackWaves } from "./fresnel.js";
import { SitePatterns } from "./patterns.js";
import { DOWN, opposite, UP, WAYS, type Way } from "./stack.js";

/** Entries of the tables for one run of orders. */
const TABLE_ENTRIES = 2e5;

/** The rows from the first anchor's to the last one's. */
export function rowCount(anchors: readonly Anchor[]): number {
  return anchors.reduce((most, { offset, order }) => Math.max(most, offset + modeCount(order)), 0);
}

/**
 * The weights for `Patterns.emit` that give the wave which goes one way in layer `target`, at the boundary that it
 * leaves, from a source's waves through the layers.
 */
export function carriedWeights(
  waves: StackWaves,
  carried: Pair,
  { layer, position }: Anchor,
  factor: Complex,
): Pair {
  const weight = (way: Way): Complex =>
    mul(mul(factor, carried[way]), waves.advance(layer, waves.stack.ahead(layer, position[2], way)));
  return [weight(DOWN), weight(UP)];
}

/** What unit waves sent down and up in each layer become in one way of the layer `target`. */
export function carriedInto(
  waves: StackWaves,
  polarisation: number,
  target: number,
  way: Way,
): (source: number) => Pair {
  const known: Pair[] = [];
  return (source) => {
    known[source] ??= [
      waves.carry(polarisation, target, source, DOWN)[way],
      waves.carry(polarisation, target, source, UP)[way],
    ];
    return known[source];
  };
}

/** A diffraction order, with its weight: 2π/A times the share of it that the sum takes. */
export interface WeightedOrder extends Order {
  readonly weight: number;
}

/**
 * Adds Σ weight · 4π Q g P/(k k_z) over the orders: what a lattice of sources sends through the layers to targets in
 * one layer. With `from`, it adds the product with those waves.
 */
export function addOrderSum(
  to: ComplexMatrix,
  [targets, sources]: readonly [readonly Anchor[], readonly Anchor[]],
  orders: readonly WeightedOrder[],
  backend: Backend,
  from?: ComplexMatrix,
): void {
  if (orders.length === 0) return;
  const [{ layer }] = targets;
  const { stack } = orders[0].waves;
  const ways = WAYS.filter((way) => stack.outer(opposite(way)) !== layer);
  const first = targets[0].offset;
  const [height, width] = [rowCount(targets) - first, rowCount(sources)];
  const perOrder = 2 * ways.length;
  const run = Math.min(
    orders.length,
    Math.max(16, Math.floor(TABLE_ENTRIES / (perOrder * (height + width)))),
  );
  const [received, emitted] = [zeros(height, perOrder * run), zeros(width, perOrder * run)];
  const [receivers, emitters] = [new SitePatterns(targets), new SitePatterns(sources)];

  const tabulate = ({ waves, azimuth, x, y, weight }: WeightedOrder, start: number): void => {
    receivers.pointTo(waves, azimuth);
    emitters.pointTo(waves, azimuth);
    for (const [w, way] of ways.entries()) {
      const column = start + 2 * w;
      for (const [i, { position, offset }] of targets.entries()) {
        const lateral = phase(x * position[0] + y * position[1]);
        const amplitude = mul(lateral, waves.advance(layer, stack.behind(layer, position[2], way)));
        const amplitudes = pairOf(way, amplitude);
        for (const p of PLANE_POLARISATIONS)
          receivers.bySite[i].receive(
            p,
            amplitudes,
            received.data,
            2 * (offset - first + (column + p) * height),
          );
      }
      for (const p of PLANE_POLARISATIONS) {
        const carried = carriedInto(waves, p, layer, way);
        for (const [j, source] of sources.entries()) {
          const lateral = scale(phase(-x * source.position[0] - y * source.position[1]), weight);
          const weights = carriedWeights(waves, carried(source.layer), source, lateral);
          emitters.bySite[j].emit(p, weights, emitted.data, 2 * (source.offset + (column + p) * width));
        }
      }
    }
  };

  for (let done = 0; done < orders.length; done += run) {
    const some = orders.slice(done, done + run);
    for (const [i, order] of some.entries()) tabulate(order, perOrder * i);
    const count = perOrder * some.length;
    const [left, right] = [block(received, 0, 0, height, count), block(emitted, 0, 0, width, count)];
    if (from) {
      const amplitudes = zeros(count, from.columns);
      backend.multiply(amplitudes, right, block(from, 0, 0, width, from.columns), { left: "transpose" });
      backend.multiply(block(to, first, 0, height, from.columns), left, amplitudes, { accumulate: true });
    } else
      backend.multiply(block(to, first, 0, height, width), left, right, {
        right: "transpose",
        accumulate: true,
      });
  }
}
