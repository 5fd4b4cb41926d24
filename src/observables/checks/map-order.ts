import type { Diagnostic } from "../../config/diagnostic.js";
import { LINEAR_X, LINEAR_Y } from "../../config/polarisations.js";
import { type ComplexMatrix, copyOf } from "../../linalg/matrix.js";
import { type Cluster, type Member, rowsOf } from "../../schemes/cluster.js";
import { weighOrders } from "../../waves/site.js";
import type { Job } from "../job.js";
import { fieldProbes } from "../probes/fields.js";
import { hardestPoints } from "../probes/hardest-points.js";
import { changeBetween } from "../probes/probe.js";
import { geometricTail } from "./order-terms.js";
import { describeError, remedyForOrder, TOLERATED_ESTIMATE } from "./wording.js";

/** Of each kind of point, this many are tried. */
const POINTS = 8;
/** Last orders that change the fields by less than this are not followed up. */
const SETTLED = TOLERATED_ESTIMATE / 4;

/** A copy of waves in which each scatterer lacks its last orders. */
function withoutLast(waves: ComplexMatrix, { members }: Cluster, orders: number): ComplexMatrix {
  const cut = copyOf(waves);
  for (const { port, interior, body, scatterer } of members) {
    if (scatterer.selection) continue;
    // A particle with a centre of symmetry may have next to nothing in every other order.
    const kept =
      body.knownOrder - (body.sphere ? orders : Math.min(2 * orders, body.knownOrder - 2 + orders));
    for (const one of interior ? [port, interior.port] : [port])
      weighOrders(rowsOf(cut, one), one.order, (n) => (n <= kept ? 1 : 0));
  }
  return cut;
}

/** Whether the series have converged at the points of a map, which near a surface they do long after the far field. */
export function checkMapOrders(given: Job): Diagnostic | undefined {
  const { nearField } = given.config.requests;
  if (!nearField || given.config.knownCoefficients) return undefined;
  const job = nearField.fixed
    ? given
    : given.under({ incidences: [{ angles: [0.6, 1, 0], weight: 1 }], polarisations: [LINEAR_X, LINEAR_Y] });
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
  const lower = fieldsWithout(2);
  const before = changeBetween(
    lower,
    cut.map(({ values }, i) => ({ values, scale: whole[i].scale })),
  );
  const error = geometricTail(before, last);
  if (error <= TOLERATED_ESTIMATE) return undefined;
  const lowest = cluster.members.reduce((least: Member, one) =>
    one.body.knownOrder < least.body.knownOrder ? one : least,
  );
  return {
    code: "order-too-low-for-map",
    cause: `The multipole order, ${lowest.body.knownOrder}, is too low for the points of the map that lie near a surface: their intensities may be wrong by ${describeError(error)} of the largest.`,
    remedy: remedyForOrder(lowest),
  };
}
