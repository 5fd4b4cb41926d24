import { type PolarisedPowers, type ScattererPowers, zeroPowers } from "../../config/efficiencies.js";
import { adjoint2, type Matrix2, mul2, trace2 } from "../../math/matrix2.js";
import { powerOfTwo } from "../../math/power-of-two.js";
import { sphericalBlock } from "../../waves/t-matrix-edits.js";
import { loneSphereCovariances } from "../cross-sections.js";
import type { Job } from "../job.js";
import { type FluxForm, fluxForms } from "./flux-forms.js";

/**
 * One sphere at the centre of linearly polarised light, in a clear medium. No coefficient is formed, so any order
 * is cheap; the symmetry about the direction of the light leaves no mixed term.
 */
export function loneSpherePowers(job: Job): PolarisedPowers | undefined {
  const covariances = loneSphereCovariances(job);
  const isLinear = job.config.polarisations.every(([x, y]) => x.im === 0 && y.im === 0);
  if (!covariances || !isLinear || job.medium.left.im !== 0 || job.medium.right.im !== 0) return undefined;
  const [member] = job.cluster().members;
  const { response, exponents, sphere } = member.body;
  const { outgoing, whole } = fluxForms(member, job.medium);
  if (response.structure !== "spherical" || !(whole || sphere?.lossless)) return undefined;
  const powersOf = (covariance: (n: number) => Matrix2): ScattererPowers => {
    const flux = (form: FluxForm): number => {
      let sum = 0;
      for (let n = 1; n <= form.order; n++) {
        const t = sphericalBlock(response, n);
        const scattered = mul2(t, mul2(covariance(n), adjoint2(t)));
        sum += trace2(mul2(sphericalBlock(form, n), scattered)).re * powerOfTwo(-2 * exponents[n]);
      }
      return sum;
    };
    const powers = zeroPowers(1);
    powers.scattering[0] = 0 - flux(outgoing);
    powers.absorption[0] = whole ? flux(whole) : 0;
    powers.extinction[0] = powers.scattering[0] + powers.absorption[0];
    return powers;
  };
  return { first: powersOf(covariances[0]), second: powersOf(covariances[1]), mixed: zeroPowers(1) };
}
