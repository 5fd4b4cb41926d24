import type { ProductOptions } from "../backend.js";
import type { RealMatrix } from "../matrix.js";
import { SIDE, type Stage } from "./stage.js";

/** The flags of the kernel's product. */
const REAL = 1;
const CONJUGATE_LEFT = 2;
const CONJUGATE_RIGHT = 4;
const UPPER_ONLY = 8;

/** A product with so few columns is bound by memory, and takes its left factor in slabs that stay in cache. */
const FEW_COLUMNS = 8;
const SLAB_COLUMNS = 32;

/** A block of form(matrix), as it is stored. An entry is `width` numbers. */
export function part(
  matrix: RealMatrix,
  width: number,
  plain: boolean,
  row: number,
  column: number,
  rows: number,
  columns: number,
): RealMatrix {
  if (!plain) return part(matrix, width, true, column, row, columns, rows);
  const { stride, values } = matrix;
  const start = width * row + column * stride;
  return { rows: width * rows, columns, stride, values: start === 0 ? values : values.subarray(start) };
}

/** What is multiplied: real matrices, or complex ones seen through `asReal`, perhaps for the upper triangle alone. */
export type ProductKind = "real" | "complex" | "upper";

export function multiplyStaged(
  stage: Stage,
  kind: ProductKind,
  target: RealMatrix,
  left: RealMatrix,
  right: RealMatrix,
  options: ProductOptions = {},
): void {
  const { left: leftForm = "plain", right: rightForm = "plain", scale = 1, accumulate } = options;
  const plainLeft = leftForm === "plain";
  const plainRight = rightForm === "plain";
  const width = kind === "real" ? 1 : 2;
  const entry = 8 * width;
  const flags =
    (kind === "real" ? REAL : 0) |
    (leftForm === "adjoint" ? CONJUGATE_LEFT : 0) |
    (rightForm === "adjoint" ? CONJUGATE_RIGHT : 0);
  const rows = target.rows / width;
  const inner = plainLeft ? left.columns : left.rows / width;
  const narrow = target.columns <= FEW_COLUMNS;
  const height = narrow && !plainLeft ? SLAB_COLUMNS : SIDE;
  const depth = narrow && plainLeft ? SLAB_COLUMNS : SIDE;

  for (let j = 0; j < target.columns; j += SIDE) {
    const n = Math.min(SIDE, target.columns - j);
    for (let i = 0; i < rows && (kind !== "upper" || i <= j); i += height) {
      const m = Math.min(height, rows - i);
      const c = part(target, width, true, i, j, m, n);
      const aAt = accumulate ? stage.put(stage.start, c) : stage.putZeros(stage.start, c);
      const blockFlags = kind === "upper" && i === j ? flags | UPPER_ONLY : flags;
      for (let p = 0; p < inner; p += depth) {
        const k = Math.min(depth, inner - p);
        const a = part(left, width, plainLeft, i, p, m, k);
        const b = part(right, width, plainRight, p, j, k, n);
        const bAt = stage.put(aAt, a);
        stage.put(bAt, b);
        const aStep = stage.stepOf(a);
        const bStep = stage.stepOf(b);
        // biome-ignore format: a line for each matrix
        stage.kernel.multiply(
          m, n, k,
          aAt, plainLeft ? entry : aStep, plainLeft ? aStep : entry,
          bAt, plainRight ? entry : bStep, plainRight ? bStep : entry,
          stage.start, stage.stepOf(c), scale, blockFlags, stage.work,
        );
      }
      stage.take(stage.start, c);
    }
  }
}
