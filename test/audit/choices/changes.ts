import { complex } from "../../../src/math/complex.js";
import {
  type EulerAngles,
  plus,
  rotate,
  sphericalAngles,
  times,
  type Vector3,
} from "../../../src/math/geometry.js";
import { type Choice, type Dice, rounded } from "../dice.js";
import type { FrontEnd } from "../front-ends/front-end.js";
import { FRONT_ENDS } from "../front-ends/index.js";
import { TERMS_CENTRED } from "../front-ends/terms.js";
import { FRAME_BOUND } from "../measure.js";
import { isOpen, type Orders, type Problem, sizeOf, wavenumberOf } from "../problem.js";

/** The problem put in another way, which must give the same arrays at the same order. */
export interface Change {
  readonly problem: Problem;
  readonly frontEnd: FrontEnd;
  /** Arrays that do change. */
  readonly leaveOut: readonly string[];
}

/** Both sides of a change have these orders. Any would do, since the two must agree whether or not they converge. */
export const commonOrders = (problem: Problem): Orders => ({
  order: Math.ceil(sizeOf(problem)) + 3,
  ampleOrigin: true,
});

const withinOneTurn = (angle: number): number => (angle + 2 * Math.PI) % (2 * Math.PI);

/** The Euler angles of `first`, followed by `second`. */
function composed(first: EulerAngles, second: EulerAngles): EulerAngles {
  const turned = (axis: Vector3): Vector3 => rotate(rotate(axis, first), second);
  const { theta, phi } = sphericalAngles(turned([0, 0, 1]));
  const [x, y] = rotate(turned([1, 0, 0]), [0, -theta, -phi]);
  return [withinOneTurn(phi), theta, withinOneTurn(Math.atan2(y, x))];
}

/** Layers turn only about z. A lattice and a list of directions keep their axes. */
function moved(problem: Problem, dice: Dice): Problem {
  const { bodies, layers, lattice, directions, beam, emitter, sizes } = problem;
  const [alpha, beta, gamma] = dice.turn();
  const turn: EulerAngles = lattice || directions ? [0, 0, 0] : layers ? [alpha, 0, 0] : [alpha, beta, gamma];
  const shift = times(
    dice.direction(),
    dice.between(0.1, 0.6) / (wavenumberOf(problem) * (sizes?.high ?? 1)),
  );
  const move = (point: Vector3): Vector3 => plus(rotate(point, turn), shift);
  return {
    ...problem,
    bodies: bodies.map((body) => ({
      ...body,
      position: move(body.position),
      orientation: composed(body.orientation ?? [0, 0, 0], turn),
    })),
    layers: layers?.map((layer) => ({ ...layer, top: layer.top + shift[2] })),
    incidences: problem.incidences.map((angles) => (lattice || directions ? angles : composed(angles, turn))),
    beam: beam && { ...beam, focus: move(beam.focus) },
    emitter: emitter && { position: move(emitter.position), direction: rotate(emitter.direction, turn) },
    points: problem.points?.map(move),
  };
}

/** The front ends that solve the same equations as TERMS_CENTRED, from another input. */
function rivalsFor(problem: Problem): FrontEnd[] {
  const task = { problem, orders: commonOrders(problem) };
  const inputOf = (frontEnd: FrontEnd): string => JSON.stringify(frontEnd.write(task));
  return FRONT_ENDS.filter(
    (one) =>
      !one.truncatesOtherwise &&
      !(one.hasOwnFrame && problem.directions) &&
      one.fits(task) &&
      inputOf(one) !== inputOf(TERMS_CENTRED),
  );
}

export const CHANGES: readonly Choice<Change>[] = [
  {
    name: "rigid-motion",
    weight: 1,
    make: (problem, dice) => ({
      problem: moved(problem, dice),
      frontEnd: TERMS_CENTRED,
      leaveOut: FRAME_BOUND,
    }),
  },
  {
    name: "layer-of-host",
    weight: 1,
    fits: (problem) => {
      const { beam, emitter, average, tMatrix, sizes, incidences } = problem;
      const isGrazing = incidences.some(([, beta]) => Math.abs(Math.cos(beta)) < 0.01);
      return !isOpen(problem) || !(beam || emitter || average || tMatrix || sizes || isGrazing);
    },
    make: (problem, dice) => {
      const gap = dice.spread(0.1, 2);
      const top = rounded(
        Math.max(...problem.bodies.map(({ position, radius }) => position[2] + radius * (1 + gap))),
      );
      const layers = [{ permittivity: complex(problem.host), top }, ...(problem.layers ?? [])];
      return { problem: { ...problem, layers }, frontEnd: TERMS_CENTRED, leaveOut: [] };
    },
  },
  {
    name: "other-front-end",
    weight: 1.5,
    fits: (problem) => rivalsFor(problem).length > 0,
    make: (problem, dice) => {
      const rivals = rivalsFor(problem);
      const frontEnd = rivals[dice.below(rivals.length)];
      return { problem, frontEnd, leaveOut: frontEnd.hasOwnFrame ? FRAME_BOUND : [] };
    },
  },
];
