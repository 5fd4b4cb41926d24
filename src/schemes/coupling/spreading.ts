import type { Engine } from "../../linalg/engine.js";
import { block, type ComplexMatrix, copyInto, zeros } from "../../linalg/matrix.js";
import { addInto } from "../../math/matrix-sums.js";
import type { Medium } from "../../waves/medium.js";
import type { Site } from "../../waves/site.js";
import type { Port } from "../cluster.js";
import { starPlan } from "./plan.js";
import { PlannedProduct } from "./product.js";

/** Adds regular waves about a centre to the rows of each port in `into`. All orders must fit the kernel. */
export function spreadToPorts(
  { centre, waves }: { readonly centre: Site; readonly waves: ComplexMatrix },
  ports: readonly Port[],
  medium: Medium,
  into: ComplexMatrix,
  engine: Engine,
): void {
  const { rows, columns } = into;
  const [from, to] = [0, 1].map(() => zeros(rows + waves.rows, columns));
  copyInto(block(from, rows, 0, waves.rows, columns), waves);
  const plan = { ...starPlan({ ...centre, offset: rows }, ports), oneWay: true };
  new PlannedProduct(plan, medium, "regular", engine).addTo(to, from);
  addInto(into, block(to, 0, 0, rows, columns));
}
