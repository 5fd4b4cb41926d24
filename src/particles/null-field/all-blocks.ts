import type { Engine, Task } from "../../linalg/engine.js";
import type { ComplexMatrix } from "../../linalg/matrix.js";
import { demandOf, Gauge, type Tally } from "./accuracy.js";
import { bodyOf, type NullFieldProblem } from "./body.js";
import type { Discretisation, Scheme } from "./scheme.js";
import { type SchemeName, schemeOf } from "./schemes.js";

/** A problem, and how it is to be solved. */
export interface Plan {
  readonly problem: NullFieldProblem;
  readonly scheme: SchemeName;
  readonly order: number;
  /** The arguments of `Scheme.discretise`. */
  readonly highestOrder: number;
  readonly nodes: number;
}

/** A block, with its change from the order before. */
export interface CheckedBlock {
  readonly matrix: ComplexMatrix;
  readonly tally: Tally;
  /** The block at the order before, where it has been kept. */
  readonly coarser?: ComplexMatrix;
}

/** Less work than this, about a quarter of a second's, does not repay the start of other threads. */
const WORTH_SHARING = 2e9;

/** Blocks this far below the tolerance are left out; their sum falls faster than geometrically. */
const NEGLIGIBLE_SHARE = 0.03;

/** A caller that names its order may look at near fields, to which far smaller blocks contribute. */
const NEGLIGIBLE_NEARBY = 1e-14;

/**
 * The gauge weighs waves as they are at twice the radius. On the particle itself, as across a narrow gap, the entries
 * of block m count up to 4ᵐ times as much, and their squares this to the power m.
 */
const SURFACE_GAIN = 16;

function checkedBlock(
  discretisation: Discretisation,
  gauge: Gauge,
  m: number,
  { order, problem }: Plan,
  step: number,
): CheckedBlock {
  const solve = discretisation(m, order);
  const [fine, coarse] = [order, order - step].map((cut) => gauge.measure(m, solve(cut)));
  const coarser = problem.withCoarser ? coarse.matrix : undefined;
  return { matrix: fine.matrix, tally: gauge.compare(fine, coarse), coarser };
}

export const blocksTask: Task<{ plan: Plan; ms: readonly number[] }, CheckedBlock[]> = {
  name: "particles/null-field/blocks",
  run({ plan, ms }, engine): CheckedBlock[] {
    const { problem, scheme: name, highestOrder, nodes } = plan;
    const scheme = schemeOf(name, problem);
    const discretisation = scheme.discretise(highestOrder, nodes, engine);
    const gauge = new Gauge(bodyOf(problem), problem.outputOrder);
    return ms.map((m) => checkedBlock(discretisation, gauge, m, plan, scheme.step));
  },
};

/** One plan's blocks for m = 0, 1, …. They end where they become negligible, whatever the size of the team. */
export class AllBlocks {
  /** The work of the blocks that are expected to matter. */
  readonly work: number = 0;
  readonly #lastM: number;
  readonly #likelyM: number;
  readonly #width: number;
  readonly #negligible: number;

  constructor(
    private readonly plan: Plan,
    private readonly scheme: Scheme,
  ) {
    const { problem, order, nodes } = plan;
    const body = bodyOf(problem);
    this.#width = body.profile.halfWidth;
    this.#lastM = Math.min(scheme.blockOrder(order), problem.outputOrder ?? Number.POSITIVE_INFINITY);
    this.#likelyM = Math.min(this.#lastM, Math.ceil(this.#width + 4 * Math.cbrt(this.#width) + 2));
    this.#negligible =
      problem.outputOrder === undefined
        ? NEGLIGIBLE_SHARE * demandOf(body, problem.tolerance).aim
        : NEGLIGIBLE_NEARBY;
    for (let m = 0; m <= this.#likelyM; m++) {
      const { setUp, solve } = scheme.work(m, order, nodes);
      this.work += setUp + 2 * solve;
    }
  }

  /** @param known The blocks from m = 0 on that are at hand. */
  compute(
    discretisation: Discretisation,
    gauge: Gauge,
    known: readonly CheckedBlock[],
    engine: Engine,
  ): CheckedBlock[] {
    const shared = engine.team.size > 1 && this.work > WORTH_SHARING;
    const blocks = [...known];
    let squares = 0;
    for (let m = 0; m <= this.#lastM; m++) {
      if (m === blocks.length) {
        if (shared) blocks.push(...this.#share(m, engine));
        else blocks.push(checkedBlock(discretisation, gauge, m, this.plan, this.scheme.step));
      }
      const { tally } = blocks[m];
      squares += tally.squares;
      const gain = this.plan.problem.withCoarser ? SURFACE_GAIN ** m : 1;
      if (m > this.#width && !(gain * tally.squares > this.#negligible ** 2 * squares))
        return blocks.slice(0, m + 1);
    }
    return blocks;
  }

  /** The next blocks, dealt out in turn, since they shrink as m grows. */
  #share(first: number, { team }: Engine): CheckedBlock[] {
    const count = Math.min(this.#lastM, Math.max(this.#likelyM, first + 2 * team.size - 1)) - first + 1;
    const hands = Math.min(team.size, count);
    const inputs = Array.from({ length: hands }, (_, hand) => ({
      plan: this.plan,
      ms: Array.from({ length: Math.ceil((count - hand) / hands) }, (_, i) => first + hand + i * hands),
    }));
    const dealt = team.map(blocksTask, inputs);
    return Array.from({ length: count }, (_, i) => dealt[i % hands][Math.floor(i / hands)]);
  }
}
