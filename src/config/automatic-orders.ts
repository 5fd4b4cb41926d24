import { length } from "../math/geometry.js";
import type { RunConfig } from "./run-config.js";

export const DEFAULT_ORDER_TOLERANCE = 1e-4;
/** Below this a change between orders is lost in the rounding of the solve. */
export const FINEST_ORDER_TOLERANCE = 1e-10;
export const COARSEST_ORDER_TOLERANCE = 0.1;

/** The orders that a job chose for itself. */
export interface ChosenOrders {
  /** One for each scatterer. */
  readonly orders: Int32Array;
  readonly collectiveOrder: number;
  /** The estimated relative error that is left. */
  readonly error: number;
}

/** The order that holds the far field of any source of size parameter x to a tolerance: x + 1.8 digits^⅔ x^⅓. */
export function bandwidth(size: number, tolerance: number): number {
  return Math.ceil(size + 1.8 * (-Math.log10(tolerance)) ** (2 / 3) * Math.cbrt(size));
}

/** The extinction of a small, nearly lossless cluster is of third order in its size, and takes as many orders more. */
const EXTINCTION_ORDERS = 3;

/** The order about the origin that holds the whole cluster. */
export function enclosingOrder(
  { scatterers }: Pick<RunConfig, "scatterers">,
  wavenumber: number,
  tolerance: number,
): number {
  const reach = scatterers.reduce(
    (most, { position, radius }) => Math.max(most, length(position) + radius),
    0,
  );
  return bandwidth(wavenumber * reach, tolerance) + EXTINCTION_ORDERS;
}

export function withOrders(
  config: RunConfig,
  { orders, collectiveOrder }: Omit<ChosenOrders, "error">,
): RunConfig {
  const scatterers = config.scatterers.map((scatterer, j) => ({ ...scatterer, order: orders[j] }));
  return { ...config, scatterers, collectiveOrder };
}
