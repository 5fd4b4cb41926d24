import { block, type ComplexMatrix } from "../matrix.js";
import { halfOf, type Primitives, type Triangle } from "./primitives.js";

/** Whether substitution runs from the first row to the last. */
export function runsForwards({ upper, form }: Triangle): boolean {
  return upper === (form !== "plain");
}

/** A triangular solve of any order, made of products and of solves no larger than `largest`. */
export function solvingByHalves(
  solveSmall: Primitives["solveTriangle"],
  largest: number,
  multiply: Primitives["multiply"],
): Primitives["solveTriangle"] {
  return function solve(a: ComplexMatrix, triangle: Triangle, b: ComplexMatrix): void {
    if (a.rows <= largest) {
      solveSmall(a, triangle, b);
      return;
    }
    const half = halfOf(a.rows);
    const rest = a.rows - half;
    const top = { a: block(a, 0, 0, half, half), b: block(b, 0, 0, half, b.columns) };
    const bottom = { a: block(a, half, half, rest, rest), b: block(b, half, 0, rest, b.columns) };
    const [first, second] = runsForwards(triangle) ? [top, bottom] : [bottom, top];
    const coupling = triangle.upper ? block(a, 0, half, half, rest) : block(a, half, 0, rest, half);
    solve(first.a, triangle, first.b);
    multiply(second.b, coupling, first.b, { left: triangle.form, scale: -1, accumulate: true });
    solve(second.a, triangle, second.b);
  };
}
