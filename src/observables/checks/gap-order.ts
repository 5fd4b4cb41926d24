import { forEachClosePair } from "../../config/close-pairs.js";
import type { Diagnostic } from "../../config/diagnostic.js";
import { LINEAR_X, LINEAR_Y } from "../../config/polarisations.js";
import { type ComplexMatrix, columnOf } from "../../linalg/matrix.js";
import { distance } from "../../math/geometry.js";
import { realDot } from "../../math/matrix-sums.js";
import type { Member } from "../../schemes/cluster.js";
import { Illumination } from "../../schemes/illumination.js";
import { harmonicCount } from "../../waves/modes.js";
import type { Job } from "../job.js";
import { absoluteDot } from "../lossless.js";
import { describeError, describeScatterer, RAISE_ORDER, rounded } from "./wording.js";

/** The estimate is an extrapolation, good to a factor of about two, so it must stand well above 1%. */
const TOLERATED_ESTIMATE = 0.03;
/** Terms fall more slowly than this only where they have not begun to converge. */
const SLOWEST_FALL = 0.8;
/** Spheres whose centres are farther apart than this many times the sum of their radii hardly mix orders. */
const CLOSE = 1.5;
const MOST_COLUMNS = 16;

/** The solutions that the job has made anyway, or else those for one oblique incidence, if any spheres are close. */
function solutionsOf(job: Job): { incident: ComplexMatrix; scattered: ComplexMatrix } | undefined {
  const { config, medium, engine } = job;
  const { crossSections, scattererPowers, nearField, grownTMatrix } = config.requests;
  if (config.knownCoefficients || (grownTMatrix && "tMatrix" in grownTMatrix)) return undefined;
  if (crossSections || scattererPowers || nearField?.fixed)
    return { incident: job.incident(), scattered: job.scattered() };
  if (config.surroundings) return undefined;
  let isClose = false;
  forEachClosePair(config.scatterers, CLOSE, () => {
    isClose = true;
    return false;
  });
  if (!isClose) return undefined;
  const { domains, size } = job.cluster();
  const light = new Illumination(
    { ...config, incidences: [{ angles: [0.6, 1, 0], weight: 1 }] },
    [LINEAR_X, LINEAR_Y],
    medium,
  );
  const incident = light.atPorts(domains[0].ports, size, engine);
  return { incident, scattered: job.system().scatter(incident) };
}

/** Σ |e||c| = Σ |c|²/|T| over order n of a sphere: by perturbation theory, about what that order adds to a†c. */
function termOf({ body: { response }, port }: Member, scattered: Float64Array, n: number): number {
  if (response.structure !== "spherical") return 0;
  let term = 0;
  for (let type = 0; type < 2; type++) {
    const at = 8 * (n - 1) + 6 * type;
    const size = Math.hypot(response.entries[at], response.entries[at + 1]);
    const first = port.offset + type * harmonicCount(port.order) + harmonicCount(n - 1);
    if (size > 0) term += realDot(scattered, first, scattered, first, 2 * n + 1) / size;
  }
  return term;
}

/** The orders that are left out, as a geometric series that continues the last two; and where the last is largest. */
function missedTerms(members: readonly Member[], scattered: Float64Array): { sum: number; index: number } {
  let [last, before, largest, index] = [0, 0, 0, 0];
  for (const [j, member] of members.entries()) {
    const { order } = member.port;
    if (order < 2 || member.interior || member.scatterer.selection) continue;
    const term = termOf(member, scattered, order);
    last += term;
    before += termOf(member, scattered, order - 1);
    if (term > largest) [largest, index] = [term, j];
  }
  const fall = Math.min(SLOWEST_FALL, last / before);
  return { sum: last > 0 ? (last * fall) / (1 - fall) : 0, index };
}

/** Whether the orders are enough for the fields that close spheres raise in each other. */
export function checkGapOrders(job: Job): Diagnostic | undefined {
  const { scatterers } = job.config;
  const solutions = scatterers.length > 1 ? solutionsOf(job) : undefined;
  if (!solutions) return undefined;
  const { incident, scattered } = solutions;
  const { members } = job.cluster();
  let worst = { error: TOLERATED_ESTIMATE, index: -1 };
  // An odd stride meets every polarisation.
  for (let j = 0; j < scattered.columns; j += Math.floor(scattered.columns / MOST_COLUMNS) | 1) {
    const { sum, index } = missedTerms(members, columnOf(scattered, j));
    const error = sum / absoluteDot(columnOf(incident, j), columnOf(scattered, j));
    if (error > worst.error) worst = { error, index };
  }
  if (worst.index < 0) return undefined;
  const { position, radius, order } = scatterers[worst.index];
  const gaps = scatterers.map((other, j) => {
    const apart = distance(position, other.position);
    if (j === worst.index) return Infinity;
    return Math.max(apart - radius - other.radius, Math.abs(radius - other.radius) - apart, 0);
  });
  const gap = gaps.reduce((least, one) => Math.min(least, one));
  if (gap > radius) return undefined;
  return {
    code: "order-too-low-for-gap",
    cause: `The multipole order, ${order}, is too low for the gap of ${rounded(gap)} between ${describeScatterer(scatterers, worst.index)} and ${describeScatterer(scatterers, gaps.indexOf(gap))}: results may be wrong by ${describeError(worst.error)}.`,
    remedy: `Raise the order (${RAISE_ORDER}) until the results settle, or run with --converge. Between metals that touch they may never do.`,
  };
}
