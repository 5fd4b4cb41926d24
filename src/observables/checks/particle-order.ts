import type { Diagnostic } from "../../config/diagnostic.js";
import type { SphereParticle } from "../../config/particle.js";
import type { Results } from "../../config/results.js";
import { distance } from "../../math/geometry.js";
import { resonancesAbove } from "../../particles/mie/resonances.js";
import { MieSphere } from "../../particles/mie/sphere.js";
import { usualOrder } from "../../particles/mie/usual-order.js";
import type { Body, Member } from "../../schemes/cluster.js";
import { realWavenumber } from "../../waves/medium.js";
import { selectMultipoles, unbalanceTMatrix } from "../../waves/t-matrix-edits.js";
import type { Job } from "../job.js";
import { WEAK_ABSORPTION } from "../probes/probe.js";
import { type Brightest, brightestOf, type Series, seriesOf } from "./lone-series.js";
import { sumOf } from "./order-powers.js";
import { endsBySelection } from "./selection.js";
import {
  describeError,
  describeScatterer,
  RAISE_ORDER,
  rounded,
  TOLERATED_ERROR,
  TOLERATED_ESTIMATE,
} from "./wording.js";

/** Past its size parameter, a series whose last term is a smaller share than this has converged. */
const SETTLED = 1e-3;

/** `needed` is the order that would do. */
type Missed = Pick<Series, "name" | "tolerated"> & { readonly error: number; readonly needed?: number };

/** What a particle alone loses to its order. A sphere's series are continued; another's are extrapolated. */
function missedShares(job: Job, member: Member, size: number, brightest?: Brightest): Missed[] {
  const { body, scatterer, medium } = member;
  const particle = job.config.particles[scatterer.particle];
  const order = body.knownOrder;
  if (endsBySelection(member) || !Number.isFinite(scatterer.order)) return [];
  if (particle.kind === "sphere" && size > 2 * order + 10)
    return [{ name: "its extinction", tolerated: TOLERATED_ERROR, error: 1 }];
  const isClearHost = medium.left.im === 0 && !medium.active;
  const continued = (sphere: SphereParticle, to: number): Missed[] => {
    const whole = selectMultipoles(
      new MieSphere(sphere, job.wavelength, medium, to).tMatrix(),
      scatterer.selection,
    );
    return seriesOf(whole, isClearHost, brightest).map((one) => ({
      ...one,
      error: sumOf(one.terms.subarray(order + 1)) / one.scale,
      needed: to,
    }));
  };
  if (particle.kind === "sphere" && !member.interior) {
    const resonances = resonancesAbove(order, particle, job.wavelength, medium);
    const needed = Math.max(usualOrder(size), ...resonances.map((one) => one.order));
    const field = job.config.requests.nearField ? Math.max(0, ...resonances.map((one) => one.field)) : 0;
    if (field > TOLERATED_ESTIMATE || resonances.some(({ entry }) => entry > WEAK_ABSORPTION * SETTLED)) {
      const onSurface = {
        name: "the field on its surface",
        tolerated: TOLERATED_ESTIMATE,
        error: field,
        needed,
      };
      return [...continued(particle, needed), onSurface];
    }
  }
  if (order >= usualOrder(size)) return [];
  const plain = job.lone()?.tMatrix ?? unbalanceTMatrix(body.response, body.exponents);
  const own = seriesOf(plain, isClearHost, brightest);
  if (order > size && own.every(({ terms, scale }) => !(terms[order] > SETTLED * scale))) return [];
  if (particle.kind === "sphere") return continued(particle, usualOrder(size));
  return own.map((one) => {
    // Beyond the size parameter, terms fall by at least (x/(2n + 1))² an order.
    const fall = order > 1 ? one.terms[order] / one.terms[order - 1] : 1;
    return {
      ...one,
      error:
        (one.terms[order] / one.scale) * Math.min(1, fall, size > order ? 1 : (size / (2 * order + 1)) ** 2),
    };
  });
}

/** Whether each particle has the orders that it would need alone. */
export function checkParticleOrders(job: Job, results: Partial<Results>): Diagnostic | undefined {
  const { scatterers, beam } = job.config;
  const brightest = brightestOf(job, results);
  const seen = new Set<Body>();
  let worst: (Missed & { index: number; size: number; order: number }) | undefined;
  for (const [index, member] of job.cluster().members.entries()) {
    if (seen.has(member.body)) continue;
    seen.add(member.body);
    const { medium, scatterer, port, body } = member;
    // A narrow beam excites only the low orders of a large particle at its focus.
    const lit = beam ? 2 * beam.waist + distance(beam.focus, port.position) : Infinity;
    if (port.order >= realWavenumber(medium) * lit) continue;
    const size = realWavenumber(medium) * scatterer.radius;
    const missed = missedShares(job, member, size, brightest).find(
      ({ error, tolerated }) => error > tolerated,
    );
    if (missed && missed.error > (worst?.error ?? 0))
      worst = { ...missed, index, size, order: body.knownOrder };
  }
  if (!worst) return undefined;
  const { error, name, index, size, order, needed = usualOrder(size) } = worst;
  return {
    code: "order-too-low",
    cause: `The multipole order, ${order}, is too low for ${describeScatterer(scatterers, index)} at a size parameter of ${rounded(size)}: it leaves out ${describeError(error)} of ${name}.`,
    remedy: `Raise the order to about ${needed} (${RAISE_ORDER}), or run with --converge. Check the unit of the lengths too.`,
  };
}
