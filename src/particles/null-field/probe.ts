import type { Engine } from "../../linalg/engine.js";
import { type Gauge, type MeasuredBlock, sumOf } from "./accuracy.js";
import type { CheckedBlock } from "./all-blocks.js";
import type { BlockSolver, Discretisation, Scheme } from "./scheme.js";

/** A few blocks under one quadrature, solved at any order up to the highest, that stand for the whole T-matrix. */
export class Probe {
  readonly discretisation: Discretisation;
  readonly #solvers: BlockSolver[];
  readonly #solved = new Map<number, MeasuredBlock[]>();

  /** @param spend Is told of all the work that is done. */
  constructor(
    private readonly scheme: Scheme,
    private readonly gauge: Gauge,
    private readonly ms: readonly number[],
    readonly highestOrder: number,
    readonly nodes: number,
    engine: Engine,
    private readonly spend: (work: number) => void,
  ) {
    this.discretisation = scheme.discretise(highestOrder, nodes, engine);
    this.#solvers = ms.map((m) => this.discretisation(m, highestOrder));
    for (const m of ms) spend(scheme.work(m, highestOrder, nodes).setUp);
  }

  #blocks(order: number): MeasuredBlock[] {
    const blocks =
      this.#solved.get(order) ??
      this.ms.map((m, i) => {
        this.spend(this.scheme.work(m, order, this.nodes).solve);
        return this.gauge.measure(m, this.#solvers[i](order));
      });
    this.#solved.set(order, blocks);
    return blocks;
  }

  /** The blocks, each with its change from the order before. */
  checked(order: number): CheckedBlock[] {
    const coarse = this.#blocks(order - this.scheme.step);
    return this.#blocks(order).map((fine, i) => ({
      matrix: fine.matrix,
      tally: this.gauge.compare(fine, coarse[i]),
      coarser: coarse[i].matrix,
    }));
  }

  /** The error that shows against the order before. */
  truncation(order: number): number {
    return this.gauge.errorOf(
      sumOf(this.checked(order).map(({ tally }) => tally)),
      this.scheme.keepsReciprocity,
    );
  }

  /** The error that shows against another quadrature: that of this one, and of rounding. Doubled, as the other errs too. */
  noise(order: number, other: Probe): number {
    const others = other.#blocks(order);
    const tallies = this.#blocks(order).map((block, i) => this.gauge.compare(block, others[i]));
    return 2 * this.gauge.changeOf(sumOf(tallies));
  }
}
