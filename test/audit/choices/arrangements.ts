import { ORIGIN, plus, times, type Vector3 } from "../../../src/math/geometry.js";
import { type Choice, type Dice, rounded } from "../dice.js";
import { type Body, isPlainSphere, type Problem, sizeOf, sphereOf, wavenumberOf } from "../problem.js";
import { anyMaterial, spheroid } from "./particles.js";

export const roundedPoint = ([x, y, z]: Vector3): Vector3 => [rounded(x), rounded(y), rounded(z)];

const AXES: readonly Vector3[] = [
  [1, 0, 0],
  [0, 0, 1],
];

/** Users favour the axes, and so do the routes that use symmetry. */
export const someDirection = (dice: Dice): Vector3 =>
  dice.chance(0.4) ? AXES[dice.below(2)] : dice.direction();

function resized(body: Body, factor: number, dice: Dice): Body {
  const sizes = Object.entries(body.shape.sizes).map(([name, size]) => [name, rounded(size * factor)]);
  return {
    ...body,
    shape: { ...body.shape, sizes: Object.fromEntries(sizes) },
    radius: rounded(body.radius * factor),
    core: body.core && { ...body.core, radius: rounded(body.core.radius * factor) },
    orientation: body.orientation && dice.turn(),
  };
}

/** The bodies on a line through the origin. Gaps are in radii of the smaller neighbour. */
function inLine(
  bodies: readonly Body[],
  gaps: readonly [number, number],
  dice: Dice,
): Pick<Problem, "bodies"> {
  const places = [0];
  for (let i = 1; i < bodies.length; i++) {
    const [a, b] = [bodies[i - 1].radius, bodies[i].radius];
    places.push(places[i - 1] + a + b + dice.spread(...gaps) * Math.min(a, b));
  }
  const [axis, middle] = [someDirection(dice), places[bodies.length - 1] / 2];
  return {
    bodies: bodies.map((body, i) => ({ ...body, position: times(axis, rounded(places[i] - middle)) })),
  };
}

function inclusionIn(outer: Body, dice: Dice): Body {
  const radius = rounded(outer.radius * dice.between(0.2, 0.5));
  const offset = times(someDirection(dice), (outer.radius - radius) * dice.between(0, 0.7));
  const position = roundedPoint(plus(outer.position, offset));
  return { ...sphereOf(radius), permittivity: anyMaterial(dice), position };
}

const upTo = (size: number) => (problem: Problem) => sizeOf(problem) <= size;
const canHold = (size: number) => (problem: Problem) =>
  upTo(size)(problem) && isPlainSphere(problem.bodies[0]) && !problem.bodies[0].core;
const isRound = ({ bodies }: Problem): boolean => bodies[0].shape.kind === "sphere";

export const ARRANGEMENTS: readonly Choice[] = [
  { name: "alone", weight: 5, make: () => ({}) },
  {
    name: "displaced",
    weight: 3,
    make: (problem, dice) => {
      const shift = times(someDirection(dice), dice.spread(0.1, 8) / wavenumberOf(problem));
      return { bodies: [{ ...problem.bodies[0], position: roundedPoint(shift) }] };
    },
  },
  {
    name: "close-pair",
    weight: 3,
    fits: upTo(3),
    make: ({ bodies: [body] }, dice) => inLine([body, body], [0.04, 0.3], dice),
  },
  {
    name: "pair",
    weight: 2,
    fits: upTo(5),
    make: ({ bodies: [body] }, dice) => inLine([body, resized(body, 1, dice)], [0.3, 2], dice),
  },
  {
    name: "distant-pair",
    weight: 1,
    fits: upTo(5),
    make: ({ bodies: [body] }, dice) => inLine([body, resized(body, 1, dice)], [2, 30], dice),
  },
  {
    name: "unequal-pair",
    weight: 2,
    fits: upTo(3),
    make: ({ bodies: [body] }, dice) =>
      inLine([body, resized(body, dice.between(0.3, 0.8), dice)], [0.3, 2], dice),
  },
  {
    name: "beside-a-sphere",
    weight: 2,
    fits: upTo(3),
    make: ({ bodies: [body] }, dice) => {
      const sphere = sphereOf(rounded(body.radius * dice.between(0.5, 1)));
      return inLine(
        [body, { ...sphere, permittivity: anyMaterial(dice), position: ORIGIN }],
        [0.15, 1],
        dice,
      );
    },
  },
  {
    name: "chain",
    weight: 1,
    fits: (problem) => upTo(2)(problem) && isRound(problem),
    make: ({ bodies: [body] }, dice) => inLine([body, body, body], [0.1, 1], dice),
  },
  {
    name: "triangle",
    weight: 1,
    fits: upTo(1.5),
    make: ({ bodies: [body] }, dice) => {
      const reach = (body.radius * (2 + dice.spread(0.6, 2))) / Math.sqrt(3);
      const corner = (at: number): Body => {
        const angle = (2 * Math.PI * at) / 3;
        const position = roundedPoint([reach * Math.cos(angle), reach * Math.sin(angle), 0.2 * reach * at]);
        return { ...resized(body, 1 - 0.1 * at, dice), position };
      };
      return { bodies: [0, 1, 2].map(corner) };
    },
  },
  {
    name: "nested",
    weight: 2.5,
    fits: canHold(4),
    make: ({ bodies: [body] }, dice) => ({ bodies: [body, inclusionIn(body, dice)] }),
  },
  {
    name: "nested-twice",
    weight: 0.7,
    fits: canHold(2),
    make: ({ bodies: [body] }, dice) => {
      const inclusion = inclusionIn(body, dice);
      return { bodies: [body, inclusion, inclusionIn(inclusion, dice)] };
    },
  },
  {
    name: "nested-spheroid",
    weight: 2,
    // A shape has a T-matrix only in a material that does not absorb.
    fits: (problem) => canHold(3)(problem) && problem.bodies[0].permittivity.im === 0,
    make: ({ bodies: [body] }, dice) => {
      const inclusion = inclusionIn(body, dice);
      return { bodies: [body, { ...inclusion, ...spheroid(inclusion.radius, dice) }] };
    },
  },
  {
    name: "nest-in-a-pair",
    weight: 1,
    fits: canHold(2),
    make: ({ bodies: [body] }, dice) => {
      const { bodies } = inLine([body, resized(body, dice.between(0.5, 1), dice)], [0.3, 2], dice);
      return { bodies: [...bodies, inclusionIn(bodies[0], dice)] };
    },
  },
];
