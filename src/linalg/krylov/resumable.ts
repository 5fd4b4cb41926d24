import type { Engine } from "../engine.js";
import type { ComplexMatrix } from "../matrix.js";
import type { KrylovOptions, KrylovResult, Operator } from "./problem.js";
import { solveIteratively } from "./solve.js";

/**
 * `solveIteratively`, which saves its progress in the engine's checkpoint and starts from what it finds there.
 * That is only a guess, judged by its true residual, so a stale one costs one product and changes no result.
 * The iterations of all attempts are counted; `maxIterations` limits each, since a restart slows convergence.
 */
export function solveResumably(
  { backend, nextIterateSlot }: Engine,
  apply: Operator,
  b: ComplexMatrix,
  options: KrylovOptions,
): KrylovResult {
  const slot = nextIterateSlot?.();
  if (!slot) return solveIteratively(backend, apply, b, options);
  const fits = slot.saved?.solution.rows === b.rows && slot.saved.solution.columns === b.columns;
  const saved = fits ? slot.saved : undefined;
  const earlier = saved?.iterations ?? 0;
  const result = solveIteratively(backend, apply, b, {
    ...options,
    guess: saved?.solution ?? options.guess,
    onIteration(progress): void {
      options.onIteration?.(progress);
      slot.offer(() => ({ iterations: earlier + progress.iterations, solution: progress.solution() }), false);
    },
  });
  const iterations = earlier + result.iterations;
  if (result.iterations > 0) slot.offer(() => ({ iterations, solution: result.solution }), true);
  return { ...result, iterations };
}
