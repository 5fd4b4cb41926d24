import type { Choice } from "../dice.js";
import { type Orders, sizeOf, usualOrder } from "../problem.js";

const automatic = (tolerance: number, weight: number): Choice<Orders> => ({
  name: `auto-${tolerance.toExponential()}`,
  weight,
  make: (_, dice) => ({ tolerance, byFlag: dice.chance(0.3) }),
});

/** An order within the `range` that belongs to a size parameter. */
const fixed = (name: string, weight: number, range: (size: number) => [number, number]): Choice<Orders> => ({
  name,
  weight,
  make: (problem, dice) => ({
    order: Math.max(1, Math.round(dice.between(...range(sizeOf(problem))))),
    ampleOrigin: dice.chance(0.6),
  }),
});

export const ORDERS: readonly Choice<Orders>[] = [
  automatic(1e-2, 2),
  automatic(1e-3, 3),
  automatic(1e-4, 4),
  {
    ...automatic(1e-6, 2),
    fits: ({ bodies, layers, lattice }) => bodies.length === 1 && !layers && !lattice,
  },
  fixed("low-order", 2, (size) => [size / 2, size + 2]),
  fixed("modest-order", 3, (size) => [size + 2, usualOrder(size) + 1]),
  fixed("ample-order", 1.5, (size) => [usualOrder(size) + 2, usualOrder(size) + 6]),
  { name: "default-order", weight: 1.5, make: () => ({}) },
];
