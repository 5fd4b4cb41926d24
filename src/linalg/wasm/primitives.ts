import type { Primitives, Triangle } from "../dense/primitives.js";
import { runsForwards, solvingByHalves } from "../dense/triangle.js";
import { block, type ComplexMatrix } from "../matrix.js";
import { multiplyStaged } from "./product.js";
import { asReal, SIDE, STAGE_BYTES, Stage } from "./stage.js";

/** A packed triangle of this order stays in the second-level cache. */
const TRIANGLE_ORDER = 256;
/** The columns of a tall panel. One thread eliminates it, so it is kept a small share of the work. */
const PANEL_WIDTH = 64;

function solveSmall(stage: Stage, a: ComplexMatrix, triangle: Triangle, b: ComplexMatrix): void {
  const order = a.rows;
  const bAt = stage.put(stage.start, asReal(a));
  const aStep = stage.stepOf(asReal(a));
  const [aRow, aColumn] = triangle.form === "plain" ? [16, aStep] : [aStep, 16];
  const sign = runsForwards(triangle) ? 1 : -1;
  const firstRow = sign > 0 ? 0 : order - 1;
  for (let j = 0; j < b.columns; j += SIDE) {
    const strip = asReal(block(b, 0, j, order, Math.min(SIDE, b.columns - j)));
    stage.put(bAt, strip);
    // biome-ignore format: a line for each matrix
    stage.kernel.solveTriangle(
      order, strip.columns,
      stage.start + firstRow * (16 + aStep), sign * aRow, sign * aColumn,
      Number(triangle.unit), Number(triangle.form === "adjoint"),
      bAt + 16 * firstRow, 16 * sign, stage.stepOf(strip), stage.work,
    );
    stage.take(bAt, strip);
  }
}

/** The WebAssembly SIMD kernels, on the calling thread. */
export function createWasmPrimitives(): Primitives {
  const stage = new Stage();
  const multiply: Primitives["multiply"] = (target, left, right, options) =>
    multiplyStaged(stage, "complex", asReal(target), asReal(left), asReal(right), options);
  return {
    name: "wasm",
    multiply,
    multiplyReal: (target, left, right, options) =>
      multiplyStaged(stage, "real", target, left, right, options),
    solveTriangle: solvingByHalves(
      (a, triangle, b) => solveSmall(stage, a, triangle, b),
      TRIANGLE_ORDER,
      multiply,
    ),
    addGram: (target, a, scale) =>
      multiplyStaged(stage, "upper", asReal(target), asReal(a), asReal(a), {
        left: "transpose",
        scale,
        accumulate: true,
      }),
    panelWidth: (rows) =>
      rows <= SIDE ? SIDE : Math.min(PANEL_WIDTH, Math.floor(STAGE_BYTES / (16 * (rows + 4)))),
    eliminate(panel, pivots): void {
      const real = asReal(panel);
      stage.put(stage.start, real);
      stage.kernel.eliminate(
        panel.rows,
        panel.columns,
        stage.start,
        stage.stepOf(real),
        stage.pivots.byteOffset,
        stage.work,
      );
      stage.take(stage.start, real);
      pivots.set(stage.pivots.subarray(0, panel.columns));
    },
    symmetricOrder: TRIANGLE_ORDER,
    eliminateSymmetric(a): void {
      const real = asReal(a);
      stage.put(stage.start, real);
      stage.kernel.factoriseSymmetric(a.rows, stage.start, stage.stepOf(real), stage.work);
      stage.take(stage.start, real);
    },
    workOn: (a, work) => work(a),
  };
}
