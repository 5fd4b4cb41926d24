import type { Accumulator, Engine } from "../../linalg/engine.js";
import { difference, lengthOf } from "../../linalg/krylov/vectors.js";
import { type ComplexMatrix, columnOf, zeros } from "../../linalg/matrix.js";
import type { WaveKind } from "../../math/bessel.js";
import { addInto } from "../../math/matrix-sums.js";
import type { Medium } from "../../waves/medium.js";
import { rowsOf } from "../cluster.js";
import { plannedCoupling } from "./across-ranks.js";
import { multipolePlan } from "./multipole-plan.js";
import { type Plan, pairwisePlan, rowsPlan } from "./plan.js";
import { PlannedProduct } from "./product.js";

/** The error of a product is about a thirtieth of that which the planner allows its links. */
const FIRST_LINK_ERROR = 15;
/** A loose tolerance gains little beyond this. */
const COARSEST_LINK_ERROR = 0.03;
/** A new plan aims this far below the tolerance, so that it is the last. */
const MARGIN = 0.3;
/** If so many plans fail, rounding limits the expansions, and the exact sum takes over. */
const MOST_PLANS = 4;
/** Ports whose rows are compared with the exact sum, spread evenly through the tree. */
const SAMPLES = 40;

/** What the links of the first plan are allowed, for products with this relative error. */
export function firstLinkError(tolerance: number): number {
  return Math.min(COARSEST_LINK_ERROR, FIRST_LINK_ERROR * tolerance);
}

function sampledRows({ ports }: Plan): number[] {
  const even = Array.from({ length: SAMPLES }, (_, i) => Math.floor(((i + 0.5) * ports.length) / SAMPLES));
  const largest = ports.reduce((best, { order }, i) => (order > ports[best].order ? i : best), 0);
  return [...new Set([...even, largest])];
}

/** Products by a multipole plan, whose error is measured against the exact sum and held to a tolerance. */
export class FastProduct {
  #product: Accumulator;
  #linkError: number;
  #plans = 1;
  #exact = false;
  #latest?: { readonly from: ComplexMatrix; readonly product: ComplexMatrix };

  constructor(
    private plan: Plan,
    private readonly medium: Medium,
    private readonly kind: WaveKind,
    private readonly tolerance: number,
    private readonly engine: Engine,
  ) {
    this.#linkError = firstLinkError(tolerance);
    this.#product = plannedCoupling(plan, medium, kind, engine);
  }

  /** The first product is audited, and repeated until it passes. */
  addTo(to: ComplexMatrix, from: ComplexMatrix): void {
    const first = !this.#latest;
    const product =
      this.#latest?.product.columns === from.columns ? this.#latest.product : zeros(from.rows, from.columns);
    this.#latest = { from, product };
    do {
      product.data.fill(0);
      this.#product(product, from);
    } while (first && !this.audit());
    addInto(to, product);
  }

  /** Whether the latest product met the tolerance. If not, later ones follow a finer plan. */
  audit(): boolean {
    const error = this.#exact ? 0 : this.#latestError();
    if (error <= this.tolerance) return true;
    const { medium } = this;
    const { ports } = this.plan;
    this.#linkError *= (MARGIN * this.tolerance) / error;
    this.#exact = !(this.#plans++ < MOST_PLANS && this.#linkError > Number.EPSILON);
    this.plan = this.#exact ? pairwisePlan(ports) : multipolePlan(ports, medium, this.#linkError);
    this.#product = plannedCoupling(this.plan, medium, this.kind, this.engine);
    return false;
  }

  /** Over the sampled rows, relative to their length, in the worst column. */
  #latestError(): number {
    if (!this.#latest) return 0;
    const { from, product } = this.#latest;
    const { ports } = this.plan;
    const rows = sampledRows(this.plan);
    const exact = zeros(from.rows, from.columns);
    new PlannedProduct(rowsPlan(ports, rows), this.medium, this.kind, this.engine).addTo(exact, from);
    let worst = 0;
    for (let column = 0; column < from.columns; column++) {
      let [error, size] = [0, 0];
      for (const row of rows) {
        const wanted = columnOf(rowsOf(exact, ports[row]), column);
        size = Math.hypot(size, lengthOf(wanted));
        difference(wanted, wanted, columnOf(rowsOf(product, ports[row]), column));
        error = Math.hypot(error, lengthOf(wanted));
      }
      if (error !== 0) worst = Math.max(worst, error / size);
    }
    return worst;
  }
}
