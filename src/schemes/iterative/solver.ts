import { Refusal } from "../../config/diagnostic.js";
import type { Convergence } from "../../config/results.js";
import type { KrylovResult, Operator } from "../../linalg/krylov/problem.js";
import { solveResumably } from "../../linalg/krylov/resumable.js";
import { difference } from "../../linalg/krylov/vectors.js";
import { block, type ComplexMatrix, copyInto, zeros } from "../../linalg/matrix.js";
import type { Cluster } from "../cluster.js";
import { type Coupling, couplingSeconds, roughOperator } from "../coupling/operator.js";
import type { Response } from "../response.js";
import type { Solver, SolverContext } from "../solver.js";
import { refine } from "./refinement.js";
import { nominalResidual, toleranceFor } from "./tolerance.js";
import { createWarmStart } from "./warm-start.js";

/** For decks that set no limit of their own. */
const MOST_ITERATIONS = 5000;
/** Columns share one Krylov space, which saves iterations, until its upkeep costs more than they do. */
const MOST_COLUMNS = 16;
/** Unknowns × columns of a batch. The solver holds some forty such blocks, of 16 bytes an entry. */
const BATCH_ENTRIES = 2 ** 23;
/** Typical of close-packed clusters. */
const ITERATIONS_PER_DIGIT = 5;
/** For each unknown of a column in an iteration: T and the copies; and each earlier iteration in the basis. */
const UNKNOWN_SECONDS = 3e-8;
const BASIS_SECONDS = 1.5e-9;

function batchColumns(size: number): number {
  return Math.max(2, Math.min(MOST_COLUMNS, 2 * Math.floor(BATCH_ENTRIES / size / 2)));
}

function notConverged({ iterations, residual }: Convergence, bound: number): Refusal {
  return new Refusal({
    code: "solver-not-converged",
    cause:
      `The iterative solve stopped after ${iterations} iterations at a residual of ` +
      `${residual.toExponential(2)}, above the ${bound.toExponential(2)} that it needs.`,
    remedy:
      "Allow more iterations or a larger residual if the deck sets them, check that no particles overlap, " +
      "or use --solver dense.",
  });
}

/** I − TH, for as many columns as `scratch` has, or fewer. */
function systemOperator(response: Response, coupling: Coupling, scratch: ComplexMatrix): Operator {
  return (x, y) => {
    const arriving = block(scratch, 0, 0, x.rows, x.columns);
    arriving.data.fill(0);
    coupling(arriving, x);
    y.data.fill(0);
    response.apply(arriving, y);
    difference(y.data, x.data, y.data);
  };
}

/**
 * Solves c − THc = Ta by a Krylov method, with H applied by `coupling`.
 * @param report Told of each `scatter`: the most iterations and the largest residual among its batches of columns.
 * @param affordable The iterations after which another solver would have been cheaper.
 */
export function iterativeSolver(
  cluster: Cluster,
  response: Response,
  coupling: Coupling,
  context: SolverContext,
  report: (convergence: Convergence) => void,
  affordable: () => number = () => Infinity,
): Solver {
  const { engine, limits } = context;
  const rough = roughOperator(cluster, context);
  const solveBatch = (incident: ComplexMatrix, scattered: ComplexMatrix): Convergence => {
    const driven = response.apply(incident);
    const { aim, bound } = toleranceFor(cluster, incident, driven, context);
    const scratch = zeros(incident.rows, incident.columns);
    const apply = systemOperator(response, coupling, scratch);
    const maxIterations = Math.min(limits?.iterations ?? MOST_ITERATIONS, affordable());
    const solveFrom = (guess: ComplexMatrix | undefined, spent: number): KrylovResult => {
      const options = { tolerance: aim, maxIterations: maxIterations - spent, guess };
      const result = solveResumably(engine, apply, driven, options);
      return { ...result, iterations: spent + result.iterations };
    };
    // Under a deck's own loose residual, the printed digits would depend on which job a thread had before.
    const warm = limits ? undefined : engine.keep(createWarmStart);
    const guess = warm?.guessFor(cluster, incident.columns);
    let result = rough
      ? refine(engine, apply, systemOperator(response, rough, scratch), driven, {
          tolerance: aim,
          maxIterations,
          guess,
        })
      : solveFrom(guess, 0);
    if (rough && !result.converged) result = solveFrom(result.solution, result.iterations);
    // The last product of a solve is that with its solution.
    while (result.residual <= bound && coupling.audit?.() === false) {
      result = solveFrom(result.solution, result.iterations);
    }
    const { solution, iterations, residual } = result;
    if (!(residual <= bound)) throw notConverged({ iterations, residual }, bound);
    warm?.remember(cluster, solution);
    copyInto(scattered, solution);
    return { iterations, residual };
  };
  return {
    scatter(incident): ComplexMatrix {
      const { rows, columns } = incident;
      const scattered = zeros(rows, columns);
      const width = batchColumns(rows);
      const worst = { iterations: 0, residual: 0 };
      for (let first = 0; first < columns; first += width) {
        const count = Math.min(width, columns - first);
        const { iterations, residual } = solveBatch(
          block(incident, 0, first, rows, count),
          block(scattered, 0, first, rows, count),
        );
        worst.iterations = Math.max(worst.iterations, iterations);
        worst.residual = Math.max(worst.residual, residual);
      }
      report(worst);
      return scattered;
    },
  };
}

export function usualIterations(cluster: Cluster, context: SolverContext): number {
  return -ITERATIONS_PER_DIGIT * Math.log10(nominalResidual(cluster.members.length, context));
}

/** About how long one core takes to solve for so many columns. */
export function iterativeSeconds(cluster: Cluster, columns: number, context: SolverContext): number {
  const iterations = usualIterations(cluster, context);
  const product = Math.ceil(columns / 2) * couplingSeconds(cluster, context);
  return iterations * (product + columns * cluster.size * (UNKNOWN_SECONDS + iterations * BASIS_SECONDS));
}
