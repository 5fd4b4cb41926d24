import { shiftedEntry, sphericalBessel } from "../../math/bessel.js";
import { complex } from "../../math/complex.js";
import { length } from "../../math/geometry.js";
import type { Body } from "../../schemes/cluster.js";
import { unbalanceTMatrix } from "../../waves/t-matrix-edits.js";
import type { Job } from "../job.js";
import { orderPowers, sumOf } from "./order-powers.js";

/** Nearer to the origin than this, in units of 1/k, nothing is lost by the shift. */
const AT_ORIGIN = 1e-12;
/** The share is wanted to a digit or two, so so many scatterers stand for all. */
const MOST_SAMPLES = 500;

/**
 * A wave of order n, moved by d, mixes with the orders p of a plane wave, which have the weights (2p + 1) jₚ²(kd).
 * It goes to the orders |n − p| … n + p much as two vectors in a plane add at a random angle. This is the
 * power, of `powers` by order, that ends above `order`.
 */
function powerAbove(powers: Float64Array, kd: number, order: number): number {
  if (kd < AT_ORIGIN) return sumOf(powers.subarray(order + 1));
  const top = order + powers.length;
  // The weights add up to 1. Once they fall, those beyond `top` are less than the last, and 1 − Σ is only rounding.
  const bessel = sphericalBessel(complex(kd), top);
  const weights = Float64Array.from(
    { length: top + 1 },
    (_, p) => (2 * p + 1) * shiftedEntry(bessel, p, 0).re ** 2,
  );
  let lost = sumOf(powers) * (top > kd + 2 * Math.cbrt(kd) ? weights[top] : Math.max(0, 1 - sumOf(weights)));
  for (let n = 1; n < powers.length; n++) {
    for (let p = Math.max(0, order + 1 - n); p <= top; p++) {
      const cosine = ((order + 1) ** 2 - (n + 0.5) ** 2 - (p + 0.5) ** 2) / (2 * (n + 0.5) * (p + 0.5));
      lost += (powers[n] * weights[p] * Math.acos(Math.max(-1, cosine))) / Math.PI;
    }
  }
  return lost;
}

/**
 * The share of the power that the scatterers radiate, each as if alone and lit from all sides, which an expansion about
 * the origin loses when it is cut at `order`. With `nearField`, orders count by their field on the scatterer.
 */
export function lostShare(job: Job, order: number, nearField = false): number {
  const outer = job.cluster().members.filter(({ scatterer }) => scatterer.container === undefined);
  const known = new Map<Body, Float64Array>();
  let [lost, whole] = [0, 0];
  for (let j = 0; j < outer.length; j += Math.ceil(outer.length / MOST_SAMPLES)) {
    const { body, port } = outer[j];
    const powers =
      known.get(body) ??
      orderPowers(nearField ? body.response : unbalanceTMatrix(body.response, body.exponents));
    known.set(body, powers);
    lost += powerAbove(powers, job.wavenumber * length(port.position), order);
    whole += sumOf(powers);
  }
  return whole > 0 ? lost / whole : 0;
}
