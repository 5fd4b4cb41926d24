import { Refusal, type SourceLocation } from "../../config/diagnostic.js";
import type { TMatrix } from "../../config/t-matrix.js";
import { SingularMatrixError } from "../../linalg/backend.js";
import type { Engine } from "../../linalg/engine.js";
import type { Coarser } from "../coarser.js";
import type { Body } from "./body.js";
import { inComplexBasis } from "./complex-basis.js";
import { type Cost, describeDuration, passCost } from "./cost.js";
import { type ClassTMatrix, imbeddingPass, type Resolution } from "./pass.js";
import { largestChange, type Probes, probe } from "./probes.js";
import { estimateError, firstResolution, nextResolution, passesWanted } from "./refinement.js";

export interface ImbeddingProblem {
  readonly body: Body;
  /** The relative error of the cross-sections to aim at. */
  readonly tolerance: number;
  /** After the first two passes, none is begun that is estimated to take more seconds than this. */
  readonly patience: number;
  /** The result reaches this order if that costs little. */
  readonly outputOrder?: number;
  /** `outputOrder` is known to be needed, and higher orders may be asked for next. */
  readonly isRising?: boolean;
  readonly withCoarser?: boolean;
  readonly location?: SourceLocation;
}

export interface ImbeddingResult {
  readonly tMatrix: TMatrix;
  /** Above the tolerance if patience or memory ran out. */
  readonly error: number;
  readonly coarser?: Coarser;
}

/** What a laptop can spare. */
const MEMORY_LIMIT = 6e9;
/** A converged result is refined up to the output order only by passes of at most this many seconds… */
const CHEAP_PASS = 5;
/** …or of this many, where a search for the orders has shown that they are needed. */
const RISING_PASS = 90;
/** Rounding, and the stiffest gap between shells, leave this much even where two passes agree exactly. */
const LEAST_ERROR = 1e-7;
/** The orders beyond `outputOrder` that a rising problem keeps, as far as its passes have them. */
const SPARE_ORDERS = 12;
/** An error of more than this many times the last change comes from a floor, and says nothing of that change. */
const LONGEST_LAG = 10;

/** The two passes that an error estimate takes. */
function leastCost({ body, tolerance, outputOrder = 0 }: ImbeddingProblem): Cost {
  const first = firstResolution(body, tolerance, outputOrder);
  const second = passCost(body, nextResolution(body, first, 0, outputOrder));
  return { seconds: passCost(body, first).seconds + second.seconds, bytes: second.bytes };
}

/** Whether a problem fits the memory, and takes no more than `seconds`. */
export function isWithin(problem: ImbeddingProblem, seconds: number): boolean {
  const cost = leastCost(problem);
  return cost.seconds <= seconds && cost.bytes <= MEMORY_LIMIT;
}

export function describeCost(problem: ImbeddingProblem): string {
  const { seconds, bytes } = leastCost(problem);
  const memory = bytes === Infinity ? "terabytes" : `${Number((bytes / 1e9).toPrecision(2))} GB`;
  return `${describeDuration(seconds)} on one core${bytes > MEMORY_LIMIT ? `, and ${memory} of memory` : ""}`;
}

function breakdown({ location }: ImbeddingProblem): Refusal {
  return new Refusal({
    code: "t-matrix-not-converged",
    cause: "Invariant imbedding broke down on this particle: the equations of a shell are singular.",
    remedy: "A permittivity that is zero or negative needs an imaginary part; give it one.",
    location,
  });
}

interface Pass {
  readonly tMatrix: ClassTMatrix;
  readonly probes: Probes;
  readonly shellChange: number;
}

function runPass(problem: ImbeddingProblem, resolution: Resolution, engine: Engine): Pass {
  try {
    const { limit, fine } = imbeddingPass(problem.body, resolution, engine);
    const probes = probe(engine.backend, limit);
    const shellChange = largestChange(probe(engine.backend, fine), probes);
    if (Number.isFinite(shellChange)) return { tMatrix: limit, probes, shellChange };
  } catch (error) {
    if (!(error instanceof SingularMatrixError)) throw error;
  }
  throw breakdown(problem);
}

/** The T-matrix of any body, at ever higher orders and in ever thinner shells until its cross-sections settle. */
export function imbeddingTMatrix(problem: ImbeddingProblem, engine: Engine): ImbeddingResult {
  const { body, patience, outputOrder = 0, isRising, withCoarser } = problem;
  const keptOrder = outputOrder + (isRising ? SPARE_ORDERS : 0);
  const tolerance = Math.max(problem.tolerance, LEAST_ERROR);
  let resolution = firstResolution(body, tolerance, keptOrder);
  let previous: Pass | undefined;
  const changes: number[] = [];
  for (;;) {
    const pass = runPass(problem, resolution, engine);
    const { tMatrix, probes, shellChange } = pass;
    if (previous) changes.unshift(largestChange(previous.probes, probes));
    const { fromOrder, fromShells } = estimateError(body, resolution.order, changes, shellChange);
    const error = Math.max(fromOrder + fromShells, LEAST_ERROR);
    const next = nextResolution(body, resolution, fromShells / Math.max(tolerance, fromOrder / 3), keptOrder);
    const { seconds, bytes } = passCost(body, next);
    const settled = error <= tolerance && changes.length + 1 >= passesWanted(body);
    const forOrder =
      resolution.order >= outputOrder ? 0 : isRising ? Math.min(patience, RISING_PASS) : CHEAP_PASS;
    const worthwhile = settled ? forOrder : patience;
    if (previous && (seconds > worthwhile || bytes > MEMORY_LIMIT)) {
      const result = { tMatrix: inComplexBasis(tMatrix), error };
      if (!withCoarser) return result;
      const lag = Math.min(LONGEST_LAG, error / changes[0]);
      return { ...result, coarser: { tMatrix: inComplexBasis(previous.tMatrix), lag } };
    }
    previous = pass;
    resolution = next;
  }
}
