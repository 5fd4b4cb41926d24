import type { Diagnostic } from "../../config/diagnostic.js";
import type { TMatrix } from "../../config/t-matrix.js";
import { distance } from "../../math/geometry.js";
import { MieSphere } from "../../particles/mie/sphere.js";
import { usualOrder } from "../../particles/mie/usual-order.js";
import type { Body, Member } from "../../schemes/cluster.js";
import { realWavenumber } from "../../waves/medium.js";
import { forEachEntry } from "../../waves/t-matrix.js";
import { unbalanceTMatrix } from "../../waves/t-matrix-edits.js";
import type { Job } from "../job.js";
import { sumOf } from "./order-powers.js";
import { describeError, describeScatterer, RAISE_ORDER, rounded, TOLERATED_ERROR } from "./wording.js";

/** Past its size parameter, a series whose last term is a smaller share than this has converged. */
const SETTLED = 1e-3;

/** The share of each order in the extinction of a particle alone, up to a factor. */
function extinctionTerms(t: TMatrix): Float64Array {
  const terms = new Float64Array(t.order + 1);
  if (t.structure === "spherical") {
    for (let n = 1; n <= t.order; n++) terms[n] = (2 * n + 1) * (t.entries[8 * n - 8] + t.entries[8 * n - 2]);
  } else {
    forEachEntry(t, t.order, (row, column, re) => {
      if (row.n === column.n && row.m === column.m && row.type === column.type) terms[row.n] += re;
    });
  }
  return terms.map(Math.abs);
}

/** The share of its extinction that a particle alone loses to its order. A sphere's series is continued; another's is extrapolated. */
function missedShare(job: Job, { body, scatterer, medium, port: { order } }: Member, size: number): number {
  const particle = job.config.particles[scatterer.particle];
  if (order >= usualOrder(size) || scatterer.selection || !Number.isFinite(scatterer.order)) return 0;
  if (particle.kind === "sphere" && size > 2 * order + 10) return 1;
  const terms = extinctionTerms(unbalanceTMatrix(body.response, body.exponents));
  const last = terms[order] / sumOf(terms);
  if (!(last > 0) || (order > size && last < SETTLED)) return 0;
  if (particle.kind === "sphere") {
    const all = extinctionTerms(new MieSphere(particle, job.wavelength, medium, usualOrder(size)).tMatrix());
    return sumOf(all.subarray(order + 1)) / sumOf(all);
  }
  // Beyond the size parameter, terms fall by at least (x/(2n + 1))² an order.
  const fall = order > 1 ? terms[order] / terms[order - 1] : 1;
  return last * Math.min(1, fall, size > order ? 1 : (size / (2 * order + 1)) ** 2);
}

/** Whether each particle has the orders that it would need alone. */
export function checkParticleOrders(job: Job): Diagnostic | undefined {
  const { scatterers, beam } = job.config;
  const seen = new Set<Body>();
  let worst = { error: TOLERATED_ERROR, index: -1, size: 0, order: 0 };
  for (const [index, member] of job.cluster().members.entries()) {
    if (seen.has(member.body)) continue;
    seen.add(member.body);
    const { medium, scatterer, port } = member;
    // A narrow beam excites only the low orders of a large particle at its focus.
    const lit = beam ? 2 * beam.waist + distance(beam.focus, port.position) : Infinity;
    if (port.order >= realWavenumber(medium) * lit) continue;
    const size = realWavenumber(medium) * scatterer.radius;
    const error = missedShare(job, member, size);
    if (error > worst.error) worst = { error, index, size, order: port.order };
  }
  if (worst.index < 0) return undefined;
  const { error, index, size, order } = worst;
  return {
    code: "order-too-low",
    cause: `The multipole order, ${order}, is too low for ${describeScatterer(scatterers, index)} at a size parameter of ${rounded(size)}: it leaves out ${describeError(error)} of its extinction.`,
    remedy: `Raise the order to about ${usualOrder(size)} (${RAISE_ORDER}), or run with --converge. Check the unit of the lengths too.`,
  };
}
