import type { AxialTMatrix } from "../../config/t-matrix.js";
import { SingularMatrixError } from "../../linalg/backend.js";
import type { Engine } from "../../linalg/engine.js";
import { type Demand, demandOf, Gauge, sumOf } from "./accuracy.js";
import { AllBlocks } from "./all-blocks.js";
import { bodyOf, type NullFieldMethod, type NullFieldProblem } from "./body.js";
import { Probe } from "./probe.js";
import type { Scheme } from "./scheme.js";
import { type SchemeName, schemeOf } from "./schemes.js";

export type Blocks = Omit<AxialTMatrix, "structure">;

/** The best that a scheme did. It has no blocks if the probes alone showed it to be far from the tolerance. */
export interface Outcome {
  readonly change: number;
  readonly method: NullFieldMethod;
  /** Without blocks: computes them all the same. */
  readonly complete?: () => Outcome;
  readonly solution?: Blocks;
  /** The solution of the step before, if the problem asks for it. */
  readonly coarser?: Blocks;
}

/** An order at which the probes were solved, with their error there. */
interface Candidate {
  readonly probe: Probe;
  readonly order: number;
  readonly error: number;
}

/** A run of orders under one quadrature: the best, the highest, and the change there under a finer quadrature. */
interface Run {
  readonly best: Candidate;
  readonly last: Candidate;
  readonly noise: number;
}

/** Floating-point operations for one scheme's probes, about 8 s of one core, and for all m, about a minute. */
const PROBE_BUDGET = 8e10;
const BLOCKS_BUDGET = 6e11;

/** The quadrature is checked against one with this many times the nodes. */
const FINER = 1.3;

/** Noise below this share of the truncation error does not hide how that error falls. */
const QUIET = 0.25;

/** Noise is rounding, and not the quadrature's, if it survives this many finer rules without halving. */
const FRUITLESS_REFINEMENTS = 2;

/** More nodes than this would be a sign of a body too slender for any of the methods, and would fill the memory. */
const MOST_NODES = 5000;

/** The probes may show up to this many times the error of the whole matrix. */
const PROBE_SLACK = 4;

/** The last order and the nodes of a run from the order `from`, if it fits what is left of the budget. */
function planRun(
  { lastOrder, step, nodesFor, work }: Scheme,
  from: number,
  density: number,
  spent: number,
  probedBlocks: number,
): { to: number; nodes: number } | undefined {
  const steps = Math.min(Math.max(2, Math.round(from / (7 * step))), Math.floor((lastOrder - from) / step));
  const to = from + steps * step;
  const nodes = density * nodesFor(to);
  const { setUp, solve } = work(1, to, nodes);
  const least = probedBlocks * (2 * setUp + 3 * solve);
  return steps < 0 || nodes > MOST_NODES || !(spent + least < PROBE_BUDGET) ? undefined : { to, nodes };
}

/** Whether a search would so much as try its first order. */
export function canBegin(problem: NullFieldProblem, name: SchemeName): boolean {
  const scheme = schemeOf(name, problem);
  return planRun(scheme, scheme.firstOrder, 1, 0, 2) !== undefined;
}

/**
 * Finds the order and quadrature on the blocks m = 0 and 1, then computes all m and checks those. The error falls with
 * the order until rounding takes over; two quadratures tell the one from the other.
 */
class Search {
  readonly #scheme: Scheme;
  readonly #gauge: Gauge;
  readonly #demand: Demand;
  readonly #edged: boolean;
  #ms = [0, 1];
  /** What the probes must reach. It tightens when they prove to flatter the whole. */
  #aim: number;
  /** The order at which the change first was small enough. */
  #enoughAt = Number.POSITIVE_INFINITY;
  #probeWork = 0;
  #blocksWork = 0;
  #candidate: Candidate | undefined;
  #outcome: Outcome;

  constructor(
    private readonly problem: NullFieldProblem,
    private readonly name: SchemeName,
    private readonly engine: Engine,
  ) {
    const body = bodyOf(problem);
    this.#scheme = schemeOf(name, problem);
    this.#gauge = new Gauge(body, problem.outputOrder);
    this.#demand = demandOf(body, problem.tolerance);
    this.#edged = body.profile.edges.length > 0;
    this.#aim = this.#demand.aim;
    this.#outcome = { change: Number.POSITIVE_INFINITY, method: this.#scheme.method };
  }

  run(): Outcome {
    unlessSingular(() => this.#climb());
    // When the aim is out of reach, the best order that was seen may still be within the tolerance.
    const candidate = this.#candidate;
    if (!candidate || candidate.error >= PROBE_SLACK * this.#outcome.change) return this.#outcome;
    const complete = (): Outcome => {
      unlessSingular(() => this.#complete(candidate));
      return this.#outcome;
    };
    if (candidate.error <= PROBE_SLACK * this.#demand.tolerance) return complete();
    if (candidate.error >= this.#outcome.change) return this.#outcome;
    return { change: candidate.error, method: this.#scheme.method, complete };
  }

  #probe(highestOrder: number, nodes: number): Probe {
    return new Probe(
      this.#scheme,
      this.#gauge,
      this.#ms,
      highestOrder,
      Math.ceil(nodes),
      this.engine,
      (work) => {
        this.#probeWork += work;
      },
    );
  }

  /** Tries the orders from `from` on, as far as one quadrature serves; undefined if that is beyond the budget. */
  #run(from: number, density: number): Run | undefined {
    const plan = planRun(this.#scheme, from, density, this.#probeWork, this.#ms.length);
    if (!plan) return undefined;
    const { to, nodes } = plan;
    const probe = this.#probe(to, nodes);
    const { best, last } = this.#scan(probe, from);
    const finer = this.#probe(last.order, FINER * nodes);
    const error = Math.max(best.error, probe.noise(best.order, finer));
    return { best: { ...best, error }, last, noise: probe.noise(last.order, finer) };
  }

  #climb(): void {
    const { firstOrder, step } = this.#scheme;
    // The quadrature that has last done some good, and the refinements of it since.
    let useful = { density: 1, noise: Number.POSITIVE_INFINITY };
    let refinements = 0;
    // Beyond what is enough, the aim is worth no more than half as many orders again.
    for (let from = firstOrder; from <= 1.5 * this.#enoughAt + 4 * step; ) {
      const density = useful.density * FINER ** refinements;
      const run = this.#run(from, density);
      if (!run) return;
      const { best, last, noise } = run;
      if (best.error < (this.#candidate?.error ?? Number.POSITIVE_INFINITY)) this.#candidate = best;
      if (best.error <= this.#demand.enough) this.#enoughAt = Math.min(this.#enoughAt, best.order);

      if (best.error <= this.#aim) {
        if (!this.#complete(best)) return;
        from = best.order + step;
      } else if (Number.isFinite(noise) && noise <= Math.max(QUIET * last.error, this.#aim)) {
        useful = { density, noise: Number.POSITIVE_INFINITY };
        refinements = 0;
        from = last.order + step;
      } else if (noise < useful.noise / 2) {
        useful = { density, noise };
        refinements = 1;
      } else if (refinements < FRUITLESS_REFINEMENTS) refinements++;
      else return;
    }
  }

  /** Raises the order until the aim is met. At an edge the change dips now and then, so two in a row must be small. */
  #scan(probe: Probe, from: number): { best: Candidate; last: Candidate } {
    const { step } = this.#scheme;
    let best: Candidate | undefined;
    for (let order = from; ; order += step) {
      const before = this.#edged && order > 2 * step ? probe.truncation(order - step) : 0;
      const last = { probe, order, error: Math.max(probe.truncation(order), before) };
      if (!best || last.error < best.error) best = last;
      if (last.error <= this.#aim || order >= probe.highestOrder) return { best, last };
    }
  }

  /** Computes all m, and says whether a higher order is needed and worth a try. */
  #complete({ probe, order, error }: Candidate): boolean {
    const { highestOrder, nodes } = probe;
    const all = new AllBlocks(
      { problem: this.problem, scheme: this.name, order, highestOrder, nodes },
      this.#scheme,
    );
    this.#candidate = undefined;
    this.#blocksWork += all.work;
    if (this.#blocksWork > BLOCKS_BUDGET) return false;

    const blocks = all.compute(
      probe.discretisation,
      this.#gauge,
      probe.checked(order).slice(0, 2),
      this.engine,
    );
    const tallies = blocks.map(({ tally }) => tally);
    const noise = error > probe.truncation(order) ? error : 0;
    const change = Math.max(this.#gauge.errorOf(sumOf(tallies), this.#scheme.keepsReciprocity), noise);
    if (change < this.#outcome.change) {
      const { blockOrder, step, method } = this.#scheme;
      const solution = { order: blockOrder(order), blocks: blocks.map(({ matrix }) => matrix) };
      const coarser = {
        order: blockOrder(order - step),
        blocks: blocks.flatMap(({ coarser }) => coarser ?? []),
      };
      this.#outcome = { change, method, solution, coarser: this.problem.withCoarser ? coarser : undefined };
    }
    if (change <= this.#demand.enough) return false;

    const changes = tallies.map(({ changeSquares }) => changeSquares);
    const slowest = changes.indexOf(Math.max(...changes));
    if (slowest > 1) this.#ms = [0, 1, slowest];
    this.#aim = Math.min(this.#aim, (error * this.#demand.enough) / change);
    this.#enoughAt = Number.POSITIVE_INFINITY;
    return true;
  }
}

/** Equations that have become singular end a search, as any other loss of all digits does. */
function unlessSingular(work: () => void): void {
  try {
    work();
  } catch (error) {
    if (!(error instanceof SingularMatrixError)) throw error;
  }
}

export const search = (problem: NullFieldProblem, scheme: SchemeName, engine: Engine): Outcome =>
  new Search(problem, scheme, engine).run();
