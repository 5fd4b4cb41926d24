import { type Complex, complex } from "../../../src/math/complex.js";
import { ORIGIN } from "../../../src/math/geometry.js";
import { type Choice, type Dice, rounded } from "../dice.js";
import { type Body, type Problem, type Shape, sphereOf, wavenumberOf } from "../problem.js";

export const dielectric = (dice: Dice): Complex => complex(dice.between(2.1, 4));
export const absorber = (dice: Dice): Complex => complex(dice.between(2, 4), dice.spread(0.02, 2));
/** Like gold in the red. */
export const metal = (dice: Dice): Complex => complex(dice.between(-16, -5), dice.between(1, 2.5));
export const anyMaterial = (dice: Dice): Complex => [dielectric, absorber, metal][dice.below(3)](dice);

export const HOSTS: readonly Choice[] = [
  { name: "vacuum", weight: 3, make: () => ({ host: 1 }) },
  { name: "water", weight: 2, make: () => ({ host: 1.7689 }) },
];

export const MATERIALS: readonly Choice[] = Object.entries({ dielectric, absorbing: absorber, metal }).map(
  ([name, material]) => ({
    name,
    weight: 1,
    make: (_, dice) => ({ bodies: [{ ...sphereOf(1), permittivity: material(dice), position: ORIGIN }] }),
  }),
);

/** A particle whose circumscribing sphere has a size parameter within `sizes`. */
const particle = (
  name: string,
  weight: number,
  sizes: readonly [number, number],
  form: (radius: number, dice: Dice) => Partial<Body> = () => ({}),
): Choice => ({
  name,
  weight,
  make: (problem: Problem, dice: Dice) => {
    const radius = rounded(dice.spread(...sizes) / wavenumberOf(problem));
    return { bodies: [{ ...problem.bodies[0], ...sphereOf(radius), ...form(radius, dice) }] };
  },
});

function shaped(kind: Shape["kind"], sizes: Shape["sizes"], dice: Dice): Partial<Body> {
  // Rounded inward, so that the shape stays within its sphere.
  const short = Object.entries(sizes).map(([name, size]) => [name, rounded(0.9999 * size)]);
  return {
    shape: { kind, sizes: Object.fromEntries(short) },
    orientation: dice.chance(0.7) ? dice.turn() : undefined,
  };
}

export function spheroid(radius: number, dice: Dice): Partial<Body> {
  const short = radius / dice.spread(1.1, 3);
  return shaped("spheroid", dice.chance(0.5) ? { a: short, c: radius } : { a: radius, c: short }, dice);
}

const coated = (radius: number, dice: Dice): Partial<Body> => ({
  core: { radius: rounded(radius * dice.between(0.3, 0.9)), permittivity: anyMaterial(dice) },
});

/** A metal with edges, or with no axis, takes minutes to give a finer result. */
const notOfMetal = (choice: Choice): Choice => ({
  ...choice,
  fits: ({ bodies }) => bodies[0].permittivity.re > 0,
});

export const PARTICLES: readonly Choice[] = [
  particle("small-sphere", 30, [0.05, 1.5]),
  particle("middling-sphere", 10, [1.5, 5]),
  particle("large-sphere", 8, [5, 30]),
  particle("coated-sphere", 10, [0.1, 3], coated),
  particle("large-coated-sphere", 2, [5, 20], coated),
  particle("sphere-as-spheroid", 10, [0.1, 3], () => ({ disguise: "spheroid" })),
  particle("sphere-as-ellipsoid", 2, [0.1, 1], () => ({ disguise: "ellipsoid" })),
  particle("sphere-as-file", 6, [0.1, 3], () => ({ disguise: "file" })),
  particle("spheroid", 10, [0.1, 3], spheroid),
  notOfMetal(
    particle("cylinder", 2, [0.2, 1.5], (radius, dice) => {
      const angle = dice.between(0.6, 0.95);
      return shaped(
        "cylinder",
        { radius: radius * Math.sin(angle), length: 2 * radius * Math.cos(angle) },
        dice,
      );
    }),
  ),
  notOfMetal(
    particle("ellipsoid", 1, [0.2, 1], (radius, dice) =>
      shaped(
        "ellipsoid",
        { a: radius * dice.between(0.7, 0.8), b: radius * dice.between(0.8, 0.95), c: radius },
        dice,
      ),
    ),
  ),
];
