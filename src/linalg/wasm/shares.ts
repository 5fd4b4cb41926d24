// One thread's share of a large operation. Its matrices lie in shared memory.
import type { ProductOptions } from "../backend.js";
import type { Triangle } from "../dense/primitives.js";
import type { Task } from "../engine.js";
import { block, type ComplexMatrix, type RealMatrix } from "../matrix.js";
import { createWasmPrimitives } from "./primitives.js";

export const productShare: Task<[ComplexMatrix, ComplexMatrix, ComplexMatrix, ProductOptions], void> = {
  name: "linalg/product",
  run: (operands, engine) => engine.keep(createWasmPrimitives).multiply(...operands),
};

export const realProductShare: Task<[RealMatrix, RealMatrix, RealMatrix, ProductOptions], void> = {
  name: "linalg/real-product",
  run: (operands, engine) => engine.keep(createWasmPrimitives).multiplyReal(...operands),
};

export const triangleShare: Task<[ComplexMatrix, Triangle, ComplexMatrix], void> = {
  name: "linalg/triangle",
  run: (operands, engine) => engine.keep(createWasmPrimitives).solveTriangle(...operands),
};

/** Some columns of the upper triangle of target + scale · Aᵀ A. */
export const gramShare: Task<
  { target: ComplexMatrix; a: ComplexMatrix; scale: number; first: number; count: number },
  void
> = {
  name: "linalg/gram",
  run({ target, a, scale, first, count }, engine): void {
    const { multiply, addGram } = engine.keep(createWasmPrimitives);
    const strip = block(a, 0, first, a.rows, count);
    if (first > 0) {
      const options = { left: "transpose", scale, accumulate: true } as const;
      multiply(block(target, 0, first, first, count), block(a, 0, 0, a.rows, first), strip, options);
    }
    addGram(block(target, first, first, count, count), strip, scale);
  },
};
