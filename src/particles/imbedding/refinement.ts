import { type Complex, sqrt } from "../../math/complex.js";
import type { Body } from "./body.js";
import { shellCount } from "./cost.js";
import type { Resolution } from "./pass.js";

/** The relative error of the cross-sections that is aimed at unless another is asked for. */
export const DEFAULT_TOLERANCE = 2e-3;

/** The two parts of the estimated error of a pass. */
export interface ErrorEstimate {
  readonly fromOrder: number;
  readonly fromShells: number;
}

/** Each pass has this many times the orders of the last, counted from half the size: about 10 times the work. */
const ORDER_GROWTH = 1.4;
/** Fewer orders than this cannot draw a shape, and two such passes could agree by chance. */
const LOWEST_ORDER = 10;
/** The share of the error that the shells may take. They are cheap beside the order. */
const SHELL_SHARE = 0.2;
/** The shells of a pass are between these many times those of the last. The change between passes then shows their error. */
const SHELL_GROWTH = [1.2, 4] as const;
/** The phase that a wave gains on free space across the shells before it is absorbed, at which their number must rise by √2. */
const PHASE_LAG = 6;

const even = (order: number): number => 2 * Math.ceil(order / 2);

/** Beyond this order a body of the given size scatters nothing from a plane wave (Wiscombe's bound). */
const farFieldOrder = (size: number): number => Math.ceil(size + 4 * Math.cbrt(size) + 2);

function resolution(body: Body, order: number, density: number, outputOrder: number): Resolution {
  return { order, density, keptOrder: Math.min(order, Math.max(farFieldOrder(body.outerSize), outputOrder)) };
}

export function firstResolution(body: Body, tolerance: number, outputOrder: number): Resolution {
  const indices = body.regions.map(({ permittivity }) => sqrt(permittivity));
  const path = (index: Complex): number => Math.min(body.outerSize - body.innerSize, 1 / Math.abs(index.im));
  const lag = Math.max(...indices.map((index) => Math.abs(index.re - 1) * path(index)));
  const strictness = Math.min(SHELL_GROWTH[1], Math.cbrt(DEFAULT_TOLERANCE / tolerance));
  const density = Math.max(1, strictness * (1 + body.contrast ** 2) * Math.sqrt(1 + lag / PHASE_LAG));
  return resolution(body, even(Math.max(LOWEST_ORDER, farFieldOrder(body.outerSize))), density, outputOrder);
}

/** `excess` is the error from the shells over the whole error that can be hoped for. It goes as their thickness squared. */
export function nextResolution(
  body: Body,
  last: Resolution,
  excess: number,
  outputOrder: number,
): Resolution {
  const base = body.outerSize / 2;
  const order = even(base + ORDER_GROWTH * (last.order - base) - 0.5);
  const growth = Math.min(SHELL_GROWTH[1], Math.max(SHELL_GROWTH[0], Math.sqrt(excess / SHELL_SHARE)));
  const shells = shellCount(body, last.order);
  const density = shells === 0 ? 1 : (growth * last.density * shells) / shellCount(body, order);
  return resolution(body, order, Math.max(1 + body.contrast ** 2, density), outputOrder);
}

/** Above this contrast the changes are erratic, and one alone may be small by chance. */
const ERRATIC_CONTRAST = 0.5;

export const passesWanted = ({ contrast }: Body): number => (contrast > ERRATIC_CONTRAST ? 3 : 2);

/**
 * The error that is left, from the changes between passes (the latest first) and the change that extrapolation in
 * the thickness made. The higher the contrast, the slower and the less steadily both converge. At an edge or a tight
 * bend, errors of opposite sign can make the change pause, so there the estimate has a floor. All points of a rim err
 * in step, so its error swings about zero as the order rises, and two passes can agree on a crest: its floor is the
 * envelope of that swing. The factors are fitted, to cover the true errors of bodies such as those of
 * bench/imbedding-survey.ts.
 */
export function estimateError(
  { contrast, edgeStrength, rimStrength }: Body,
  order: number,
  [latest = 0, earlier = 0]: readonly number[],
  shellChange: number,
): ErrorEstimate {
  const unsteadiness = Math.min(1, contrast) ** 2;
  const floor = Math.max((0.05 * edgeStrength) / order ** 1.5, (0.8 * rimStrength) / order ** 2);
  return {
    fromOrder: Math.max((1.6 + 3.4 * unsteadiness) * latest, unsteadiness * earlier, floor),
    fromShells: (0.15 + 0.6 * contrast) * shellChange,
  };
}
