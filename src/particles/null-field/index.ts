import { type Diagnostic, Refusal } from "../../config/diagnostic.js";
import { roundedUp } from "../../config/stated-error.js";
import type { AxialTMatrix } from "../../config/t-matrix.js";
import type { Engine } from "../../linalg/engine.js";
import { block, type ComplexMatrix, copyInto, zeros } from "../../linalg/matrix.js";
import type { Coarser } from "../coarser.js";
import { demandOf, estimatedError } from "./accuracy.js";
import { type Body, bodyOf, type NullFieldMethod, type NullFieldProblem } from "./body.js";
import { schemesFor } from "./schemes.js";
import { type Blocks, canBegin, type Outcome, search } from "./search.js";
import { blockSize, lowestOrder } from "./wave-classes.js";

export interface NullFieldResult {
  readonly tMatrix: AxialTMatrix;
  /**
   * An estimate of the relative error. On a smooth body it is the last change between orders, and within the
   * tolerance; on one with edges it is several times that change.
   */
  readonly error: number;
  readonly method: NullFieldMethod;
  readonly coarser?: Coarser;
}

/** Orders at the end of T are dropped while, together, they stay below this share of the change that was aimed at. */
const TRIMMED_SHARE = 0.03;

/** A result that misses the tolerance is still offered with the refusal, if its change is below this. */
const WORTH_HAVING = 1e-2;

function resized({ order: from, blocks }: Blocks, order: number): AxialTMatrix {
  const resize = (source: ComplexMatrix, m: number): ComplexMatrix => {
    const target = zeros(blockSize(m, order), blockSize(m, order));
    const kept = blockSize(m, Math.min(from, order)) / 2;
    const quarter = (matrix: ComplexMatrix, i: number): ComplexMatrix =>
      block(matrix, ((i % 2) * matrix.rows) / 2, ((i >> 1) * matrix.rows) / 2, kept, kept);
    for (let i = 0; i < 4; i++) copyInto(quarter(target, i), quarter(source, i));
    return target;
  };
  return { structure: "axial", order, blocks: blocks.slice(0, order + 1).map(resize) };
}

/** The order beyond which the columns of T hold less than `share` of its norm. */
function significantOrder({ order, blocks }: Blocks, share: number): number {
  const squares = new Float64Array(order + 1);
  for (const [m, { rows, data }] of blocks.entries()) {
    for (let j = 0; j < rows; j++) {
      let sum = 0;
      for (let at = 2 * j * rows; at < 2 * (j + 1) * rows; at++) sum += data[at] * data[at];
      squares[lowestOrder(m) + (j % (rows / 2))] += sum;
    }
  }
  let allowance = share ** 2 * squares.reduce((a, b) => a + b);
  let last = order;
  for (; last > 1 && squares[last] < allowance; last--) allowance -= squares[last];
  return last;
}

/** No method met the tolerance. */
export class NullFieldRefusal extends Refusal {
  /** @param best What came nearest, if it has two digits or so. */
  constructor(
    diagnostic: Diagnostic,
    readonly best?: NullFieldResult,
  ) {
    super(diagnostic);
  }
}

function notConverged(
  { location }: NullFieldProblem,
  { profile }: Body,
  tolerance: number,
  reached: number,
): Diagnostic {
  return {
    code: "t-matrix-not-converged",
    cause:
      `The T-matrix of this particle, of size parameter ${Number(profile.circumscribedRadius.toPrecision(3))}, ` +
      `did not converge to ${tolerance.toExponential(1)} by the null-field method: the accuracy reached is ` +
      `${reached < 1 ? roundedUp(reached).toExponential(1) : "not one digit"}.`,
    remedy:
      reached < 1
        ? `Ask for a tolerance of ${roundedUp(reached).toExponential(1)} or more, or make the particle smaller or rounder.`
        : "Make the particle smaller or rounder, or its index closer to the host's.",
    location,
  };
}

/** What `nullFieldTMatrix` would throw, if no scheme can begin on the problem. */
export function refusalUnbegun(problem: NullFieldProblem): NullFieldRefusal | undefined {
  if (schemesFor(problem).some((name) => canBegin(problem, name))) return undefined;
  const body = bodyOf(problem);
  return new NullFieldRefusal(
    notConverged(problem, body, demandOf(body, problem.tolerance).tolerance, Infinity),
  );
}

/**
 * The T-matrix of a homogeneous body of revolution, with the method, order and quadrature chosen to meet the
 * tolerance.
 *
 * @throws NullFieldRefusal
 */
export function nullFieldTMatrix(problem: NullFieldProblem, engine: Engine): NullFieldResult {
  const body = bodyOf(problem);
  if (body.s.re ** 2 === 1 && body.s.im === 0) {
    const tMatrix = resized({ order: 1, blocks: [zeros(2, 2)] }, problem.outputOrder ?? 1);
    return { tMatrix, error: 0, method: problem.method ?? "null-field" };
  }

  const { tolerance, enough, aim } = demandOf(body, problem.tolerance);
  let best: Outcome = { change: Number.POSITIVE_INFINITY, method: "null-field" };
  for (const name of schemesFor(problem)) {
    const outcome = search(problem, name, engine);
    if (outcome.change < best.change) best = outcome;
    // Short of the aim, a result is enough unless it lags so far that the default tolerance would be missed.
    const lagging =
      problem.tolerance === undefined &&
      estimatedError(body, best.change, best.solution?.order ?? 0) > tolerance;
    if (best.change <= (lagging ? aim : enough)) break;
  }

  const { solution, coarser, change, method } = (best.change < WORTH_HAVING && best.complete?.()) || best;
  const cut = (blocks: Blocks): AxialTMatrix =>
    resized(
      blocks,
      Math.min(blocks.order, problem.outputOrder ?? significantOrder(blocks, TRIMMED_SHARE * aim)),
    );
  const result = solution && {
    tMatrix: cut(solution),
    error: estimatedError(body, change, solution.order),
    method,
    coarser: coarser && { tMatrix: cut(coarser), lag: estimatedError(body, 1, solution.order) },
  };
  if (result && change <= tolerance) return result;
  const reached = solution ? change : best.change;
  throw new NullFieldRefusal(
    notConverged(problem, body, tolerance, reached),
    change < WORTH_HAVING ? result : undefined,
  );
}
