import { type Complex, complex } from "../../../src/math/complex.js";
import { distance } from "../../../src/math/geometry.js";
import { type Choice, type Dice, rounded } from "../dice.js";
import { type Problem, sizeOf } from "../problem.js";
import { metal } from "./particles.js";

const GLASS = complex(2.3104);

/** Layers and lattices break the symmetry that makes high orders cheap, so they get small and few bodies. */
const isSmall = (problem: Problem): boolean => problem.bodies.length <= 2 && sizeOf(problem) <= 2;

/** Metals that nearly touch need orders at which a lattice takes minutes. */
const hasNarrowMetalGap = ({ bodies: [a, b] }: Problem): boolean =>
  b !== undefined &&
  Math.max(a.permittivity.re, b.permittivity.re) < 0 &&
  distance(a.position, b.position) < 1.15 * (a.radius + b.radius);

/** The height of a plane below all bodies. Only a lone one comes close to it. */
function floorBelow({ bodies }: Problem, dice: Dice): number {
  const gap = dice.spread(bodies.length === 1 ? 0.05 : 0.5, 1.5);
  return rounded(Math.min(...bodies.map(({ position, radius }) => position[2] - radius * (1 + gap))));
}

const substrate = (problem: Problem, dice: Dice, permittivity: Complex): Partial<Problem> => ({
  layers: [{ permittivity, top: floorBelow(problem, dice) }],
});

function lattice({ bodies }: Problem, dice: Dice): Partial<Problem> {
  const gap = dice.spread(bodies.length === 1 ? 0.15 : 1, 6) * bodies[0].radius;
  const period = (axis: number): number => {
    const ends = bodies.flatMap(({ position, radius }) => [position[axis] - radius, position[axis] + radius]);
    return rounded(Math.max(...ends) - Math.min(...ends) + gap * dice.between(1, 1.5));
  };
  return { lattice: [period(0), period(1)] };
}

export const SURROUNDINGS: readonly Choice[] = [
  { name: "open", weight: 22, make: () => ({}) },
  {
    name: "glass-substrate",
    weight: 3,
    fits: isSmall,
    make: (problem, dice) => substrate(problem, dice, GLASS),
  },
  {
    name: "metal-substrate",
    weight: 2,
    fits: isSmall,
    make: (problem, dice) => substrate(problem, dice, metal(dice)),
  },
  {
    name: "film",
    weight: 1.5,
    fits: isSmall,
    make: (problem, dice) => {
      const top = floorBelow(problem, dice);
      const film = { permittivity: dice.chance(0.5) ? metal(dice) : complex(dice.between(3, 6)), top };
      return { layers: [film, { permittivity: GLASS, top: rounded(top - dice.spread(15, 120)) }] };
    },
  },
  {
    name: "lattice",
    weight: 2,
    fits: (problem) => isSmall(problem) && !hasNarrowMetalGap(problem),
    make: lattice,
  },
  {
    name: "lattice-on-glass",
    weight: 0.7,
    fits: (problem) => isSmall(problem) && problem.bodies.length === 1,
    make: (problem, dice) => ({ ...lattice(problem, dice), ...substrate(problem, dice, GLASS) }),
  },
];
