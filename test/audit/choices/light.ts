import { distance, type EulerAngles, plus, times, type Vector3 } from "../../../src/math/geometry.js";
import { type Choice, type Dice, rounded } from "../dice.js";
import { isOpen, type Problem, sizeOf, wavenumberOf } from "../problem.js";
import { roundedPoint, someDirection } from "./arrangements.js";

/** A point beside the first body and in no other, at a distance within `gaps`, in radii. */
export function pointOutside({ bodies }: Problem, gaps: readonly [number, number], dice: Dice): Vector3 {
  const [{ position, radius }] = bodies;
  for (;;) {
    const point = roundedPoint(
      plus(position, times(someDirection(dice), radius * (1 + dice.spread(...gaps)))),
    );
    if (bodies.every((body) => distance(point, body.position) > body.radius * (1 + gaps[0] / 2)))
      return point;
  }
}

/** No light comes out of a substrate that absorbs. */
const comesFromAbove = ({ layers }: Problem, dice: Dice): boolean =>
  (layers?.at(-1)?.permittivity.im ?? 0) > 0 || dice.chance(layers ? 0.6 : 0.3);

function oblique(problem: Problem, dice: Dice): EulerAngles {
  const tilt = dice.between(0.1, isOpen(problem) ? Math.PI / 2 : 1.3);
  return [dice.between(0, 6.28), comesFromAbove(problem, dice) ? rounded(Math.PI - tilt) : tilt, 0];
}

export const LIGHT: readonly Choice[] = [
  {
    name: "normal",
    weight: 3,
    make: (problem, dice) => ({
      incidences: [[0, problem.layers && comesFromAbove(problem, dice) ? Math.PI : 0, 0]],
    }),
  },
  { name: "oblique", weight: 5, make: (problem, dice) => ({ incidences: [oblique(problem, dice)] }) },
  {
    name: "evanescent",
    weight: 4,
    fits: ({ layers }) => layers?.at(-1)?.permittivity.im === 0,
    make: ({ host, layers = [] }, dice) => {
      const critical = Math.asin(Math.sqrt(host / layers[layers.length - 1].permittivity.re));
      return { incidences: [[dice.between(0, 6.28), dice.between(critical + 0.02, 1.45), 0]] };
    },
  },
  {
    name: "several-incidences",
    weight: 1.5,
    make: (problem, dice) => ({
      incidences: Array.from({ length: 2 + dice.below(problem.lattice ? 1 : 4) }, () =>
        oblique(problem, dice),
      ),
    }),
  },
  {
    name: "beam",
    weight: 1.5,
    fits: isOpen,
    make: (problem, dice) => {
      const waist = rounded(dice.spread(5.5, 30) / wavenumberOf(problem));
      const focus = roundedPoint(
        times(dice.direction(), dice.chance(0.5) ? 0 : waist * dice.between(0, 0.5)),
      );
      return { incidences: [oblique(problem, dice)], beam: { waist, focus } };
    },
  },
  {
    name: "emitter",
    weight: 1.5,
    fits: (problem) => isOpen(problem) && sizeOf(problem) <= 10,
    make: (problem, dice) => ({
      emitter: {
        position: pointOutside(problem, [problem.bodies.length === 1 ? 0.1 : 0.5, 2], dice),
        direction: roundedPoint(someDirection(dice)),
      },
    }),
  },
];
