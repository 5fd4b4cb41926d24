import type { Backend } from "../backend.js";
import { block, type ComplexMatrix, columnOf, copyOf, zeros } from "../matrix.js";
import { runGmres } from "./gmres.js";
import { runIdr } from "./idr.js";
import type { Cycle, KrylovOptions, KrylovResult, Operator } from "./problem.js";
import { addScaled, difference, lengthOf, setScaled } from "./vectors.js";

const DEFAULT_MEMORY_BYTES = 2 ** 30;
/** With room for fewer steps than this GMRES saves no iterations over IDR(s), which needs as many vectors. */
const FEWEST_GMRES_STEPS = 30;
/** Beyond this many vectors, orthogonalising costs more than the iterations that it saves. */
const LARGEST_BASIS = 1200;
/** A cycle aims this far below the tolerance, since its estimate of the residual drifts from the true one. */
const MARGIN = 0.9;
/** A cycle that shortens no residual to this fraction has met rounding error, or stagnates. */
const LEAST_PROGRESS = 0.999;

/** A solution in the making, with its true residual. */
class Iterate {
  readonly solution: ComplexMatrix;
  /** |b − A x| / |b| for each column. */
  readonly errors: number[];
  readonly #apply: Operator;
  readonly #b: ComplexMatrix;
  readonly #scales: number[];
  readonly #residuals: ComplexMatrix;

  constructor(apply: Operator, b: ComplexMatrix) {
    this.#apply = apply;
    this.#b = b;
    this.#residuals = copyOf(b);
    this.#scales = Array.from({ length: b.columns }, (_, j) => lengthOf(columnOf(b, j)));
    this.errors = this.#scales.map((scale) => (scale === 0 ? 0 : scale / scale));
    this.solution = zeros(b.rows, b.columns);
  }

  /** The residuals of these columns, each scaled to length 1. */
  directions(columns: readonly number[]): ComplexMatrix {
    const directions = zeros(this.#b.rows, columns.length);
    for (const [k, j] of columns.entries()) {
      setScaled(
        columnOf(directions, k),
        1 / (this.errors[j] * this.#scales[j]),
        columnOf(this.#residuals, j),
      );
    }
    return directions;
  }

  /** Those columns of the solution, with a solution for their `directions` added. */
  corrected(columns: readonly number[], correction: ComplexMatrix): ComplexMatrix {
    const x = zeros(this.#b.rows, columns.length);
    for (const [k, j] of columns.entries()) {
      columnOf(x, k).set(columnOf(this.solution, j));
      addScaled(columnOf(x, k), this.errors[j] * this.#scales[j], 0, columnOf(correction, k));
    }
    return x;
  }

  /** Adopts each candidate for these columns whose residual is shorter. Says whether any was notably so. */
  consider(columns: readonly number[], candidates: ComplexMatrix): boolean {
    const images = zeros(candidates.rows, candidates.columns);
    this.#apply(candidates, images);
    let progress = false;
    for (const [k, j] of columns.entries()) {
      const residual = columnOf(images, k);
      difference(residual, columnOf(this.#b, j), residual);
      const error = lengthOf(residual) / this.#scales[j];
      if (!(error < this.errors[j])) continue;
      progress ||= error < LEAST_PROGRESS * this.errors[j];
      this.errors[j] = error;
      columnOf(this.solution, j).set(columnOf(candidates, k));
      columnOf(this.#residuals, j).set(residual);
    }
    return progress;
  }
}

/** How many steps a basis has room for. */
function gmresSteps(rows: number, columns: number, memoryBytes = DEFAULT_MEMORY_BYTES): number {
  const steps = Math.max(FEWEST_GMRES_STEPS, Math.floor(LARGEST_BASIS / columns));
  return Math.max(1, Math.min(steps, Math.floor(memoryBytes / (16 * rows * columns)) - 1));
}

/** The operator A P, and the way from its solutions z to x = P z. */
function preconditioned(
  apply: Operator,
  b: ComplexMatrix,
  precondition?: Operator,
): { apply: Operator; recover(z: ComplexMatrix): ComplexMatrix } {
  if (!precondition) return { apply, recover: (z) => z };
  const scratch = zeros(b.rows, b.columns);
  const recover = (z: ComplexMatrix): ComplexMatrix => {
    const x = block(scratch, 0, 0, z.rows, z.columns);
    precondition(z, x);
    return x;
  };
  return { apply: (z, y) => apply(recover(z), y), recover };
}

/**
 * Solves A X = B for all columns together. Each cycle of a method is checked by the true residual, and the next
 * starts from that, so rounding in the recurrences cannot pass for convergence. The caller must heed `converged`.
 */
export function solveIteratively(
  backend: Backend,
  apply: Operator,
  b: ComplexMatrix,
  options: KrylovOptions,
): KrylovResult {
  const { tolerance, maxIterations, guess, method = "auto", onIteration } = options;
  const iterate = new Iterate(apply, b);
  const { errors, solution } = iterate;
  const system = preconditioned(apply, b, options.precondition);
  if (guess) {
    if (guess.rows !== b.rows || guess.columns !== b.columns)
      throw new RangeError("The guess has the wrong shape.");
    iterate.consider([...errors.keys()], copyOf(guess));
  }

  let iterations = 0;
  let gmresSuffices = method !== "idr";
  for (;;) {
    const open = [...errors.keys()].filter((j) => errors[j] > tolerance);
    if (open.length === 0 || iterations >= maxIterations) break;
    const room = gmresSteps(b.rows, open.length, options.memoryBytes);
    const gmres: boolean = method === "gmres" || (gmresSuffices && room >= FEWEST_GMRES_STEPS);
    const before = iterations;
    const cycle: Cycle = {
      apply: system.apply,
      residuals: iterate.directions(open),
      targets: open.map((j) => (MARGIN * tolerance) / errors[j]),
      maxSteps: Math.min(maxIterations - iterations, gmres ? room : maxIterations),
      report(lengths, correction): void {
        iterations++;
        onIteration?.({
          iterations,
          residual: Math.max(...errors.map((error, j) => error * (lengths[open.indexOf(j)] ?? 1))),
          solution(): ComplexMatrix {
            const latest = copyOf(solution);
            const x = iterate.corrected(open, system.recover(correction()));
            for (const [k, j] of open.entries()) columnOf(latest, j).set(columnOf(x, k));
            return latest;
          },
        });
      },
    };
    const correction = (gmres ? runGmres : runIdr)(backend, cycle);
    const progress = iterate.consider(open, iterate.corrected(open, system.recover(correction)));
    // Restarts throw away what GMRES has learnt, and IDR(s) never needs to.
    const handOver: boolean = gmres && method === "auto" && iterations - before === room;
    if (handOver) gmresSuffices = false;
    else if (!progress) break;
  }
  const residual = Math.max(0, ...errors);
  return { solution, iterations, residual, converged: residual <= tolerance };
}
