// The much finer result. It owes nothing to the search for orders: its orders are fixed, its sums are about the
// scatterers, a sphere in disguise is a sphere again, and a second order shows how far it has itself settled.
import { Refusal } from "../../src/config/diagnostic.js";
import type { Arrays } from "./arrays.js";
import type { Draw } from "./draw.js";
import type { FrontEnd, Task } from "./front-ends/front-end.js";
import { LIBRARY } from "./front-ends/library.js";
import { TERMS_CENTRED } from "./front-ends/terms.js";
import { errorsOf } from "./measure.js";
import { isMieProblem, mieArrays } from "./mie.js";
import { isPlainSphere, type Problem, sizeOf, undisguised, usualOrder } from "./problem.js";
import { type Answer, type Solver, TooCostly } from "./solve.js";

export interface Finer {
  readonly arrays: Arrays;
  /** For each array, how far it may itself be from the truth. */
  readonly doubts: ReadonlyMap<string, number>;
}

/** No run is begun that the product estimates at more seconds than this. */
const LONGEST_RUN = 6;
const MOST_RUNGS = 6;
/** Each rung has this many times the orders of the last, and at least LEAST_STEP more. */
const GROWTH = 1.3;
const LEAST_STEP = 3;
/** Steps in ln r of the first sum of Mie's series over sizes, and nodes of the product's first. */
const FIRST_STEPS = 200;
const FIRST_NODES = 12;

const raised = (order: number): number => Math.max(order + LEAST_STEP, Math.ceil(GROWTH * order));

function frontEndFor({ frontEnd }: Draw, task: Task): FrontEnd {
  const { problem } = task;
  if (frontEnd.hasOwnFrame) return frontEnd;
  // The library sums a far field sphere by sphere, but cannot refine a shape.
  if (problem.directions && problem.bodies.every(isPlainSphere) && LIBRARY.fits(task)) return LIBRARY;
  return TERMS_CENTRED;
}

/** A spheroid gains digits cheaply, and other shapes do not. */
const shapeRefinement = ({ bodies }: Problem, rung: number): number =>
  bodies.some(({ shape }) => shape.kind === "spheroid")
    ? 0.1 ** Math.min(rung + 1, 3)
    : 0.5 ** Math.min(rung + 1, 3);

async function* rungsOf(draw: Draw, chosenOrder: number, solver: Solver): AsyncIterable<Partial<Answer>> {
  const problem = undisguised(draw.problem);
  const { sizes } = problem;
  let order = Math.max(
    usualOrder(sizeOf(problem)),
    Math.max(chosenOrder, draw.orders.order ?? 0) + LEAST_STEP,
  );
  for (let rung = 0; rung < MOST_RUNGS; rung++, order = raised(order)) {
    if (sizes && isMieProblem(problem)) {
      yield { arrays: mieArrays(problem, FIRST_STEPS * 2 ** rung) };
      continue;
    }
    const task = {
      problem: { ...problem, sizes: sizes && { ...sizes, count: Math.round(FIRST_NODES * GROWTH ** rung) } },
      orders: { order, ampleOrigin: true, shapeRefinement: shapeRefinement(problem, rung) },
    };
    try {
      yield await solver.solve(`finer, at order ${order}`, frontEndFor(draw, task).write(task), LONGEST_RUN);
    } catch (error) {
      if (error instanceof TooCostly || error instanceof Refusal) return;
      throw error;
    }
  }
}

/** Ever finer results, until they cost too much. `chosenOrder` is the highest that the audited run chose. */
export async function* finerResults(draw: Draw, chosenOrder: number, solver: Solver): AsyncIterable<Finer> {
  let coarser: Arrays | undefined;
  for await (const { arrays = {}, statedError = 0 } of rungsOf(draw, chosenOrder, solver)) {
    if (coarser) {
      const changes = [...errorsOf(coarser, arrays)];
      yield {
        arrays,
        doubts: new Map(changes.map(([name, change]) => [name, Math.max(change, statedError)])),
      };
    }
    coarser = arrays;
  }
}
