import { gaussLegendre } from "../../math/quadrature.js";
import type { Body } from "./body.js";

/** A spherical layer between two sizes kr, and the highest order of the waves in it. */
export interface Shell {
  readonly from: number;
  readonly to: number;
  readonly order: number;
}

/** The order falls inward in proportion to kr plus this: a small body needs its orders for its shape, at every radius. */
const SHAPE_ORDERS = 10;
/** Within this part of the outer radius there is so little volume that the order falls faster. */
const CENTRE = 0.2;
const LOWEST_ORDER = 3;
/** Each change of order sets up all matrices anew, and a mirror couples orders that are two apart. */
const ORDER_STEP = 2;
const CENSUS_NODES = 8;
/** Across a shell of the coarse run, the steepest wave rⁿ grows by at most this exponent… */
const GROWTH = 1.5;
/** …and a wave in the material advances by at most this phase. */
const PHASE = 0.6;
/** Fewer shells than this do not resolve the outline of a body. */
const FEWEST_SHELLS = 4;

/** Inner and outer radii that differ by less than this part are those of a sphere. */
const SPHERICAL = 1e-7;

function orderAt({ outerSize }: Body, size: number, order: number): number {
  const central = Math.min(1, Math.sqrt(size / (CENTRE * outerSize)));
  return Math.max(LOWEST_ORDER, (order * central * (size + SHAPE_ORDERS)) / (outerSize + SHAPE_ORDERS));
}

function shellsPerSize(body: Body, size: number, order: number): number {
  const forWaves = Math.hypot(orderAt(body, size, order) / (GROWTH * size), body.largestIndex / PHASE);
  return Math.max(forWaves, FEWEST_SHELLS / (body.outerSize - body.innerSize));
}

const isSphere = ({ innerSize, outerSize }: Body): boolean => outerSize - innerSize < SPHERICAL * outerSize;

/** About how many shells `coarseShells` gives at density 1, and of what orders, without making them. */
export function shellCensus(body: Body, order: number): { order: number; count: number }[] {
  if (isSphere(body)) return [];
  const { nodes, weights } = gaussLegendre(CENSUS_NODES, Math.log(body.innerSize), Math.log(body.outerSize));
  return Array.from(nodes, (node, i) => ({
    order: Math.ceil(orderAt(body, Math.exp(node), order)),
    count: weights[i] * Math.exp(node) * shellsPerSize(body, Math.exp(node), order),
  }));
}

/** From the inside outward. `density` multiplies their number. */
export function coarseShells(body: Body, order: number, density: number): Shell[] {
  if (isSphere(body)) return [];
  const { innerSize, outerSize } = body;
  const edges = [innerSize];
  while (edges[edges.length - 1] < outerSize) {
    const size = edges[edges.length - 1];
    edges.push(size + 1 / (density * shellsPerSize(body, size, order)));
  }
  const count = edges.length - 1;
  const squeeze = (outerSize - innerSize) / (edges[count] - innerSize);
  const edge = (i: number): number => innerSize + squeeze * (edges[i] - innerSize);
  return Array.from({ length: count }, (_, i) => ({
    from: edge(i),
    to: edge(i + 1),
    order:
      order -
      ORDER_STEP *
        Math.floor(Math.max(0, order - orderAt(body, (edge(i) + edge(i + 1)) / 2, order)) / ORDER_STEP),
  }));
}

export function halved(shells: readonly Shell[]): Shell[] {
  return shells.flatMap(({ from, to, order }) => [
    { from, to: (from + to) / 2, order },
    { from: (from + to) / 2, to, order },
  ]);
}
