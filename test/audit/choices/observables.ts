import { distance, plus, times, type Vector3 } from "../../../src/math/geometry.js";
import { type Choice, type Dice, rounded } from "../dice.js";
import {
  hasCheapTMatrix,
  isAloneAtOrigin,
  isCompact,
  isOpen,
  isPlainSphere,
  type Problem,
  type Sizes,
  sizeOf,
} from "../problem.js";
import { roundedPoint } from "./arrangements.js";
import { pointOutside } from "./light.js";

const hasPlaneWaves = ({ beam, emitter }: Problem): boolean => !beam && !emitter;
const canTurn = (problem: Problem): boolean => isOpen(problem) && hasPlaneWaves(problem);
const canScale = (problem: Problem): boolean =>
  canTurn(problem) &&
  problem.bodies.every(({ shape, disguise }) => shape.kind === "sphere" && disguise !== "file");

function somePoints(problem: Problem, dice: Dice): Vector3[] {
  const [body] = problem.bodies;
  const inside = roundedPoint(
    plus(body.position, times(dice.direction(), body.radius * dice.between(0.1, 0.9))),
  );
  const outside = [0, 1].map(() =>
    pointOutside(problem, [problem.bodies.length === 1 ? 0.03 : 0.15, 2], dice),
  );
  // In a lattice, a point beside one body may lie within its image, where only a sphere has a field.
  const isClear = (point: Vector3): boolean =>
    problem.lattice?.every((period, axis) =>
      problem.bodies.every(
        ({ position, radius }) => Math.abs(point[axis] - position[axis]) < period - radius,
      ),
    ) ?? true;
  const above = roundedPoint(plus(body.position, [0, 0, 6 * body.radius]));
  const hasField = problem.bodies.every(
    (one) => isPlainSphere(one) || distance(inside, one.position) > 1.1 * one.radius,
  );
  return [...outside.filter(isClear), hasField ? inside : above];
}

/** From a few per cent to a factor of two or so about the problem's own size. */
function narrowSizes(count: Sizes["count"], dice: Dice): Sizes {
  const width = dice.spread(0.03, 0.2);
  const [low, high] = [-3, 3].map((steps) => rounded(Math.exp(steps * width)));
  return { count, low, high, median: 1, variance: rounded(width ** 2) };
}

/** As for an aerosol: limits far out in the tails, so that few of the nodes lie where the particles are. */
function wideSizes(count: Sizes["count"], problem: Problem, dice: Dice): Sizes {
  const high = rounded(dice.spread(15, 80) / sizeOf(problem));
  return { count, low: 0.05, high, median: 1, variance: dice.between(0.15, 0.45) };
}

const fitsNarrow = (problem: Problem): boolean =>
  canScale(problem) && problem.bodies.length <= 2 && sizeOf(problem) <= (problem.bodies.length === 1 ? 4 : 1);
const fitsWide = (problem: Problem): boolean =>
  canScale(problem) && isAloneAtOrigin(problem) && isPlainSphere(problem.bodies[0]) && sizeOf(problem) <= 0.8;

export const OBSERVABLES: readonly Choice[] = [
  {
    name: "decay-rates",
    weight: 1,
    fits: ({ emitter }) => emitter !== undefined,
    make: () => ({ expected: ["total_decay_rate", "radiative_decay_rate"] }),
  },
  {
    name: "cross-sections",
    weight: 5,
    fits: ({ emitter }) => !emitter,
    make: () => ({ expected: ["absorption"] }),
  },
  {
    name: "scatterer-absorption",
    weight: 2,
    fits: ({ emitter, bodies }) => !emitter && bodies.length > 1,
    make: () => ({ expected: ["scatterer_absorption"] }),
  },
  {
    name: "orientation-average",
    weight: 3,
    fits: (problem) => canTurn(problem) && hasCheapTMatrix(problem),
    make: () => ({ average: true, expected: ["mean_extinction", "mean_scattering", "mean_absorption"] }),
  },
  {
    name: "phase-matrix",
    weight: 2.5,
    fits: (problem) => hasPlaneWaves(problem) && !problem.lattice && hasCheapTMatrix(problem),
    make: ({ incidences: [[alpha, beta]] }, dice) => {
      const any = (): [number, number] => [
        dice.between(0.1, 1.4) + dice.below(2) * 1.625,
        dice.between(0, 6.28),
      ];
      // The forward direction gives the largest element, against which the others are measured.
      return { directions: [any(), any(), [beta, alpha]], expected: ["phase_matrix"] };
    },
  },
  {
    name: "scattering-matrix",
    weight: 2,
    fits: (problem) => canTurn(problem) && hasCheapTMatrix(problem),
    make: () => ({ average: true, scatteringMatrix: true, expected: ["scattering_matrix", "asymmetry"] }),
  },
  {
    name: "near-field",
    weight: 3,
    fits: ({ emitter }) => !emitter,
    make: (problem, dice) => ({
      points: somePoints(problem, dice),
      expected: ["electric_field", "magnetic_field"],
    }),
  },
  {
    name: "averaged-field",
    weight: 0.7,
    fits: (problem) => canTurn(problem) && isCompact(problem),
    make: (problem, dice) => ({
      points: somePoints(problem, dice),
      average: true,
      expected: ["mean_electric_intensity"],
    }),
  },
  {
    name: "t-matrix",
    weight: 1,
    fits: (problem) => canTurn(problem) && isCompact(problem),
    make: () => ({ tMatrix: true, expected: ["t_matrix"] }),
  },
  {
    name: "narrow-sizes",
    weight: 1.5,
    fits: fitsNarrow,
    make: (problem, dice) => ({
      sizes: narrowSizes(isAloneAtOrigin(problem) && dice.chance(0.4) ? "auto" : 2 + dice.below(8), dice),
      average: isAloneAtOrigin(problem) && dice.chance(0.5),
      expected: [],
    }),
  },
  {
    name: "wide-sizes",
    weight: 10,
    fits: fitsWide,
    make: (problem, dice) => ({
      sizes: wideSizes(dice.chance(0.4) ? "auto" : Math.round(dice.spread(5, 60)), problem, dice),
      average: dice.chance(0.5),
      expected: [],
    }),
  },
];
