import { Refusal, type Warn } from "../config/diagnostic.js";
import type { ShapedParticle } from "../config/particle.js";
import type { AxisymmetricShape, Shape, ShapeMethod } from "../config/shape.js";
import type { TMatrix } from "../config/t-matrix.js";
import type { Engine } from "../linalg/engine.js";
import { permittivityAt } from "../materials/permittivity.js";
import { abs, type Complex, ONE, scale, sqrt, sub } from "../math/complex.js";
import { ZERO2 } from "../math/matrix2.js";
import { sphericalTMatrix } from "../waves/t-matrix-edits.js";
import type { Coarser } from "./coarser.js";
import { bodyOf } from "./imbedding/body.js";
import { describeCost, type ImbeddingProblem, imbeddingTMatrix, isWithin } from "./imbedding/index.js";
import { DEFAULT_TOLERANCE } from "./imbedding/refinement.js";
import { solidOf } from "./imbedding/solids/index.js";
import { NullFieldRefusal, nullFieldTMatrix, refusalUnbegun } from "./null-field/index.js";
import { judgeAccuracy } from "./shape-accuracy.js";

export interface ShapedTMatrix {
  readonly tMatrix: TMatrix;
  /** The estimated relative error of the cross-sections. */
  readonly error: number;
  readonly method: ShapeMethod;
  readonly coarser?: Coarser;
}

/** What the cluster needs of a shape's T-matrix. */
export interface ShapeDemand {
  /** Where the caller will cut it. It ends lower if the method cannot reach that, and without one where it is negligible. */
  readonly outputOrder?: number;
  /** Higher orders may be asked for next, so some more are given where they cost little. */
  readonly isRising?: boolean;
  /** Asks for `coarser`, and for all that a close neighbour can see of the high orders. */
  readonly withCoarser?: boolean;
  /** Imbedding is not to stand in for the null-field method. */
  readonly withoutFallback?: boolean;
}

/** All that the T-matrix of a shape depends on. */
export interface ShapeProblem extends ShapeDemand {
  /** From the core outward, with permittivities relative to the host. */
  readonly regions: readonly { readonly shape: Shape; readonly permittivity: Complex }[];
  /** In the host. */
  readonly wavenumber: number;
  readonly tolerance?: number;
  readonly method?: ShapeMethod;
}

export interface TMatrixCache {
  /** What `solve` gives for the problem, from an earlier run if there was one. */
  remember(problem: ShapeProblem, solve: () => ShapedTMatrix): ShapedTMatrix;
}

type Located = ShapeProblem & Pick<ShapedParticle, "location">;

/** Estimated seconds on one core. Imbedding stands in for the null-field method up to this… */
const FALLBACK_SECONDS = 600;
/** …runs unasked on other shapes up to this, and refines towards a given tolerance by passes up to this… */
const UNFORCED_SECONDS = 3600;
/** …and with `method=imbedding` runs up to this. */
const FORCED_SECONDS = 30 * 86400;
/** The longest pass that is begun for the sake of the default tolerance. */
const DEFAULT_PATIENCE = 90;
/** Imbedding is not tried on a body of which the null-field method has this many digits. */
const BEYOND_IMBEDDING = 1e-4;
/** A relative permittivity this close to 1 differs from it by rounding alone. */
const INVISIBLE = 1e-14;
/** The orders that the null-field method adds for a rising demand: enough for the next two steps of a search. */
const SPARE_ORDERS = 4;

const isAxisymmetric = (shape: Shape): shape is AxisymmetricShape =>
  shape.kind === "spheroid" || shape.kind === "cylinder" || shape.kind === "chebyshev";

function imbeddingProblem(problem: Located, longestPass: number): ImbeddingProblem {
  const regions = problem.regions.map(({ shape, permittivity }) => ({ solid: solidOf(shape), permittivity }));
  return {
    body: bodyOf(regions, problem.wavenumber),
    tolerance: problem.tolerance ?? DEFAULT_TOLERANCE,
    patience: problem.tolerance === undefined ? DEFAULT_PATIENCE : longestPass,
    outputOrder: problem.outputOrder,
    isRising: problem.isRising,
    withCoarser: problem.withCoarser,
    location: problem.location,
  };
}

function remedyForCost(imbedding: ImbeddingProblem): string {
  return isWithin(imbedding, FORCED_SECONDS)
    ? "Add method=imbedding to the shape to run it all the same."
    : "That is out of reach, even with method=imbedding: make the particle smaller, and check that lengths are in nm.";
}

function affordableImbedding(problem: Located): ImbeddingProblem {
  const imbedding = imbeddingProblem(problem, UNFORCED_SECONDS);
  if (!isWithin(imbedding, problem.method ? FORCED_SECONDS : UNFORCED_SECONDS)) {
    throw new Refusal({
      code: "too-large",
      cause:
        `The T-matrix of this particle, of size parameter ${imbedding.body.outerSize.toPrecision(3)}, ` +
        `would take ${describeCost(imbedding)}.`,
      remedy: remedyForCost(imbedding),
      location: problem.location,
    });
  }
  return imbedding;
}

function byImbedding(problem: Located, engine: Engine): ShapedTMatrix {
  return { ...imbeddingTMatrix(affordableImbedding(problem), engine), method: "imbedding" };
}

function fallbackImbedding(problem: Located, { diagnostics }: NullFieldRefusal): ImbeddingProblem {
  const imbedding = imbeddingProblem(problem, FALLBACK_SECONDS);
  if (isWithin(imbedding, FALLBACK_SECONDS)) return imbedding;
  throw new Refusal({
    ...diagnostics[0],
    cause: `${diagnostics[0].cause} Invariant imbedding would take ${describeCost(imbedding)}.`,
    remedy: remedyForCost(imbedding),
  });
}

/** The null-field method has missed its tolerance, which is far finer by default than that of imbedding. */
function afterNullField(problem: Located, refusal: NullFieldRefusal, engine: Engine): ShapedTMatrix {
  const { best } = refusal;
  if (best && problem.tolerance === undefined && best.error <= DEFAULT_TOLERANCE) return best;
  if (problem.withoutFallback || (best && best.error <= BEYOND_IMBEDDING)) throw refusal;
  const result = imbeddingTMatrix(fallbackImbedding(problem, refusal), engine);
  return best && best.error < result.error ? best : { ...result, method: "imbedding" };
}

/** The shape, if the null-field method can take the particle. */
function nullFieldShape({ regions }: ShapeProblem): AxisymmetricShape | undefined {
  return regions.length === 1 && isAxisymmetric(regions[0].shape) ? regions[0].shape : undefined;
}

function solve(problem: Located, engine: Engine): ShapedTMatrix {
  const { regions, method, location } = problem;
  const shape = nullFieldShape(problem);
  if (method === "imbedding" || (!shape && !method)) return byImbedding(problem, engine);
  if (!shape) {
    throw new Refusal({
      code: "bad-value",
      cause: `method=${method} takes only a spheroid, cylinder or Chebyshev particle of one material.`,
      remedy: "Leave the method out, or write method=imbedding.",
      location,
    });
  }
  const outputOrder = problem.outputOrder && problem.outputOrder + (problem.isRising ? SPARE_ORDERS : 0);
  try {
    return nullFieldTMatrix(
      { ...problem, outputOrder, shape, relativeIndex: sqrt(regions[0].permittivity), method },
      engine,
    );
  } catch (error) {
    if (method || !(error instanceof NullFieldRefusal)) throw error;
    return afterNullField(problem, error, engine);
  }
}

interface Optics {
  readonly wavelength: number;
  readonly hostIndex: number;
}

function problemOf(
  { regions, tolerance, method }: ShapedParticle,
  { wavelength, hostIndex }: Optics,
): ShapeProblem {
  return {
    regions: regions.map(({ shape, material }) => ({
      shape,
      permittivity: scale(permittivityAt(material, wavelength), 1 / hostIndex ** 2),
    })),
    wavenumber: (2 * Math.PI * hostIndex) / wavelength,
    tolerance,
    method,
  };
}

const isInvisible = ({ regions }: ShapeProblem): boolean =>
  regions.every(({ permittivity }) => abs(sub(permittivity, ONE)) < INVISIBLE);

/** Refuses, by counting alone, a shape on which `shapedTMatrix` would begin no method, however little is asked of it. */
export function refuseIfOutOfReach(particle: ShapedParticle, optics: Optics): void {
  const problem = { ...problemOf(particle, optics), location: particle.location };
  const { regions, method } = problem;
  const shape = nullFieldShape(problem);
  if (isInvisible(problem)) return;
  if (method === "imbedding" || (!shape && !method)) affordableImbedding(problem);
  else if (shape) {
    const refusal = refusalUnbegun({
      ...problem,
      shape,
      relativeIndex: sqrt(regions[0].permittivity),
      method,
    });
    if (refusal && method) throw refusal;
    if (refusal) fallbackImbedding(problem, refusal);
  }
}

/**
 * The T-matrix of a shape in its own frame, converged by itself.
 * Homogeneous bodies of revolution go to the null-field method, and all else to invariant imbedding.
 */
export function shapedTMatrix(
  particle: ShapedParticle,
  { wavelength, hostIndex, ...demand }: Optics & ShapeDemand,
  { engine, warn, cache }: { engine: Engine; warn: Warn; cache?: TMatrixCache },
): ShapedTMatrix {
  const { method, location } = particle;
  const problem = { ...problemOf(particle, { wavelength, hostIndex }), ...demand };
  const located = { ...problem, location };
  if (isInvisible(problem)) {
    return {
      tMatrix: sphericalTMatrix(demand.outputOrder ?? 1, () => ZERO2),
      error: 0,
      method: method ?? "imbedding",
    };
  }
  const result = cache ? cache.remember(problem, () => solve(located, engine)) : solve(located, engine);
  const fellBack = result.method === "imbedding" && !method && nullFieldShape(problem) !== undefined;
  judgeAccuracy(particle, { ...result, wavelength, fellBack }, warn);
  return result;
}
