import type { Engine } from "../../linalg/engine.js";
import type { KrylovOptions, KrylovResult, Operator } from "../../linalg/krylov/problem.js";
import { solveResumably } from "../../linalg/krylov/resumable.js";
import { difference, lengthOf } from "../../linalg/krylov/vectors.js";
import { type ComplexMatrix, columnOf, copyOf, zeros } from "../../linalg/matrix.js";
import { addInto } from "../../math/matrix-sums.js";

/** A round aims this far below what is left to do, to leave room for the error of the rough operator. */
const MARGIN = 0.6;
/** A round that does not shorten the residual to this fraction shows the rough operator to be too rough. */
const LEAST_PROGRESS = 0.3;

/**
 * Iterative refinement of A X = B: each round solves for a correction with the rough operator, and takes the new
 * residual with the accurate one. It gives up, with `converged` false, as soon as a round gains too little.
 */
export function refine(
  engine: Engine,
  accurate: Operator,
  rough: Operator,
  b: ComplexMatrix,
  { tolerance, maxIterations, guess }: KrylovOptions,
): KrylovResult {
  const residuals = copyOf(b);
  const scales = Array.from({ length: b.columns }, (_, j) => lengthOf(columnOf(b, j)));
  const residualOf = (x: ComplexMatrix): number => {
    accurate(x, residuals);
    difference(residuals.data, b.data, residuals.data);
    return Math.max(
      ...scales.map((scale, j) => (scale === 0 ? 0 : lengthOf(columnOf(residuals, j)) / scale)),
    );
  };
  let solution = guess ? copyOf(guess) : zeros(b.rows, b.columns);
  let residual = guess ? residualOf(solution) : 1;
  if (!(residual <= 1) || scales.includes(0)) {
    [solution, residual] = [zeros(b.rows, b.columns), 1];
    residuals.data.set(b.data);
  }
  let iterations = 0;
  // What one round can gain: at first the error that the rough operator was planned for, and then what was seen.
  let reach = 0.5 * Math.sqrt(tolerance);
  while (residual > tolerance && iterations < maxIterations) {
    const aim = Math.max(reach, (MARGIN * tolerance) / residual);
    const round = solveResumably(engine, rough, residuals, {
      tolerance: aim,
      maxIterations: maxIterations - iterations,
    });
    iterations += round.iterations;
    addInto(solution, round.solution);
    const before = residual;
    residual = residualOf(solution);
    if (!(residual < LEAST_PROGRESS * before)) break;
    reach = Math.max(reach, (0.5 * residual) / before);
  }
  return { solution, iterations, residual, converged: residual <= tolerance };
}
