import type { Diagnostic } from "../../config/diagnostic.js";
import { type ComplexMatrix, copyOf } from "../../linalg/matrix.js";
import { type Cluster, rowsOf } from "../../schemes/cluster.js";
import { realWavenumber } from "../../waves/medium.js";
import { weighOrders } from "../../waves/site.js";
import type { Job } from "../job.js";
import { fieldProbes } from "../probes/fields.js";
import { hardestPoints } from "../probes/hardest-points.js";
import { changeBetween } from "../probes/probe.js";
import { dipoleTails } from "./dipole-tails.js";
import { geometricTail } from "./order-terms.js";
import { endsBySelection } from "./selection.js";
import { describeError, remedyForOrder, TOLERATED_ESTIMATE } from "./wording.js";

/** Of each kind of point, this many are tried. */
const POINTS = 8;
/** Last orders that change the fields by less than this are not followed up. */
const SETTLED = TOLERATED_ESTIMATE / 4;

/** A copy of waves in which each scatterer lacks its last orders. */
function withoutLast(waves: ComplexMatrix, { members }: Cluster, orders: number): ComplexMatrix {
  const cut = copyOf(waves);
  for (const member of members) {
    const { port, interior, body } = member;
    if (endsBySelection(member)) continue;
    // A particle with a centre of symmetry may have next to nothing in every other order.
    const kept = body.knownOrder - orders * (body.sphere || body.knownOrder < 4 ? 1 : 2);
    for (const one of interior ? [port, interior.port] : [port])
      weighOrders(rowsOf(cut, one), one.order, (n) => (n <= kept ? 1 : 0));
  }
  return cut;
}

/** Dipoles alone show no trend. On a surface the quadrupole's field is about kR of theirs, or R/d beside a source. */
function dipoleFall(job: Job): number {
  const tails = dipoleTails(job);
  return job.cluster().members.reduce((most, { medium, scatterer: { radius } }, j) => {
    const beside = radius / (tails[j]?.distance ?? Infinity);
    return Math.max(most, realWavenumber(medium) * radius, beside);
  }, 0);
}

/** Whether the series have converged at the points of a map, which near a surface they do long after the far field. */
export function checkMapOrders(given: Job): Diagnostic | undefined {
  const { nearField } = given.config.requests;
  if (!nearField || given.config.knownCoefficients) return undefined;
  const job = nearField.fixed ? given : given.inObliqueLight();
  const points = hardestPoints(nearField.points, job.config, POINTS);
  const cluster = job.cluster();
  const fieldsWithout = (orders: number): ReturnType<typeof fieldProbes> =>
    fieldProbes(
      job.withWaves((waves) => (orders > 0 ? withoutLast(waves, cluster, orders) : waves)),
      { ...nearField, points, fixed: true, averaged: false },
    );
  const [whole, cut] = [0, 1].map(fieldsWithout);
  const last = changeBetween(cut, whole);
  if (last < SETTLED) return undefined;
  const orders = cluster.members.map(({ body }) => body.knownOrder);
  const [lowest, highest] = [Math.min, Math.max].map((pick) => orders.reduce((a, b) => pick(a, b)));
  const ofWhole = cut.map(({ values }, i) => ({ values, scale: whole[i].scale }));
  const before = highest > 1 ? changeBetween(fieldsWithout(2), ofWhole) : last / dipoleFall(job);
  const error = geometricTail(before, last);
  if (error <= TOLERATED_ESTIMATE) return undefined;
  const subject = lowest === highest ? `order, ${lowest}, is` : `orders, ${lowest} to ${highest}, are`;
  return {
    code: "order-too-low-for-map",
    cause: `The multipole ${subject} too low for the points of the map that lie near a surface: their intensities may be wrong by ${describeError(error)} of the largest.`,
    remedy: remedyForOrder(cluster.members[orders.indexOf(lowest)]),
  };
}
