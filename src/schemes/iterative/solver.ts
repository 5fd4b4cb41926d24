import { Refusal } from "../../config/diagnostic.js";
import type { Convergence } from "../../config/results.js";
import type { Operator } from "../../linalg/krylov/problem.js";
import { solveIteratively } from "../../linalg/krylov/solve.js";
import { difference } from "../../linalg/krylov/vectors.js";
import { block, type ComplexMatrix, copyInto, zeros } from "../../linalg/matrix.js";
import { type Cluster, highestOrder } from "../cluster.js";
import type { Coupling } from "../coupling/operator.js";
import type { Response } from "../response.js";
import type { Solver, SolverContext } from "../solver.js";
import { nominalResidual, toleranceFor } from "./tolerance.js";

/** For decks that set no limit of their own. */
const MOST_ITERATIONS = 5000;
/** Columns share one Krylov space, which saves iterations, until its upkeep costs more than they do. */
const MOST_COLUMNS = 16;
/** Unknowns × columns of a batch. The solver holds some forty such blocks, of 16 bytes an entry. */
const BATCH_ENTRIES = 2 ** 23;
/** Typical of close-packed clusters. */
const ITERATIONS_PER_DIGIT = 5;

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

/**
 * Solves c − THc = Ta by a Krylov method, with H applied by `coupling`.
 * @param report Told of each `scatter`: the most iterations and the largest residual among its batches of columns.
 */
export function iterativeSolver(
  cluster: Cluster,
  response: Response,
  coupling: Coupling,
  context: SolverContext,
  report: (convergence: Convergence) => void,
): Solver {
  const solveBatch = (incident: ComplexMatrix, scattered: ComplexMatrix): Convergence => {
    const driven = response.apply(incident);
    const { aim, bound } = toleranceFor(cluster, incident, driven, context);
    const scratch = zeros(incident.rows, incident.columns);
    const apply: Operator = (x, y) => {
      const arriving = block(scratch, 0, 0, x.rows, x.columns);
      arriving.data.fill(0);
      coupling(arriving, x);
      y.data.fill(0);
      response.apply(arriving, y);
      difference(y.data, x.data, y.data);
    };
    const { solution, iterations, residual } = solveIteratively(context.engine.backend, apply, driven, {
      tolerance: aim,
      maxIterations: context.limits?.iterations ?? MOST_ITERATIONS,
    });
    if (!(residual <= bound)) throw notConverged({ iterations, residual }, bound);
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

/** About how long one core takes to solve for so many columns. */
export function iterativeSeconds(cluster: Cluster, columns: number, context: SolverContext): number {
  const iterations = -ITERATIONS_PER_DIGIT * Math.log10(nominalResidual(context));
  const product = cluster.members.length ** 2 * 25 * (highestOrder(cluster) + 1) ** 3;
  return (iterations * columns * (product + 8 * iterations * cluster.size)) / 8e9;
}
