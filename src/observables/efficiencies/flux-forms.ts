import type { SphericalTMatrix } from "../../config/t-matrix.js";
import { complex } from "../../math/complex.js";
import { add2, adjoint2, diagonal2, inverse2, type Matrix2, mul2, scale2, sub2 } from "../../math/matrix2.js";
import { type SurfaceFields, SurfaceWaves } from "../../particles/mie/surface-waves.js";
import type { Member } from "../../schemes/cluster.js";
import type { Medium } from "../../waves/medium.js";
import { harmonicCount } from "../../waves/modes.js";
import { sphericalBlock, sphericalTMatrix } from "../../waves/t-matrix-edits.js";

/** A 2 × 2 block K for each order. Between balanced coefficients x and y it gives the area Re Σ x†Ky. */
export type FluxForm = SphericalTMatrix;

/** The power that flows in through a scatterer's surface, where regular waves e and outgoing waves c meet. */
export interface FluxForms {
  /** Between e and e: zero but in an absorbing medium. */
  readonly regular: FluxForm;
  /** Between e and c. */
  readonly cross: FluxForm;
  /** Between c and c: negative. */
  readonly outgoing: FluxForm;
  /** For an absorbing sphere with nothing inside it, all three as one form between c and c, by e = T⁻¹c. */
  readonly whole?: FluxForm;
}

export function fluxForms({ medium, scatterer, port, body, interior }: Member, host: Medium): FluxForms {
  const { order, exponents } = port;
  const [regular, outgoing] = (["regular", "outgoing"] as const).map((kind) => {
    const waves = new SurfaceWaves(kind, medium, scatterer.radius, order);
    return Array.from({ length: order }, (_, at) => waves.standard(at + 1, exponents));
  });
  // −Im(u₁†w₂ + u₂†w₁) = Re i(u₁†w₂ − w₁†u₂), over the irradiance of a unit wave in the host.
  const factor = complex(0, 1 / (host.vacuumWavenumber ** 2 * host.index.re));
  const between = (first: SurfaceFields, second: SurfaceFields): Matrix2 =>
    mul2(
      diagonal2(factor, factor),
      sub2(mul2(adjoint2(first.u), second.w), mul2(adjoint2(first.w), second.u)),
    );
  const own = (waves: readonly SurfaceFields[]): FluxForm =>
    sphericalTMatrix(order, (n) => scale2(between(waves[n - 1], waves[n - 1]), 0.5));
  const forms = {
    regular: own(regular),
    cross: sphericalTMatrix(order, (n) => between(regular[n - 1], outgoing[n - 1])),
    outgoing: own(outgoing),
  };
  const { sphere } = body;
  if (!sphere || sphere.lossless || interior || scatterer.selection) return forms;
  const whole = sphericalTMatrix(order, (n) => {
    const inverse = inverse2(sphericalBlock(sphere.response, n));
    const arriving = add2(mul2(sphericalBlock(forms.regular, n), inverse), sphericalBlock(forms.cross, n));
    return add2(mul2(adjoint2(inverse), arriving), sphericalBlock(forms.outgoing, n));
  });
  return whole.entries.every(Number.isFinite) ? { ...forms, whole } : forms;
}

/** Re Σ x†Ky over the modes of one port, which start at entries `xStart` and `yStart`. */
export function applyForm(
  { entries: k, order }: FluxForm,
  x: Float64Array,
  xStart: number,
  y: Float64Array,
  yStart: number,
): number {
  const half = 2 * harmonicCount(order);
  let i = 2 * xStart;
  let j = 2 * yStart;
  let sum = 0;
  for (let n = 1, at = 0; n <= order; n++, at += 8) {
    for (let m = -n; m <= n; m++, i += 2, j += 2) {
      const mRe = y[j];
      const mIm = y[j + 1];
      const nRe = y[j + half];
      const nIm = y[j + half + 1];
      sum += x[i] * (k[at] * mRe - k[at + 1] * mIm + k[at + 4] * nRe - k[at + 5] * nIm);
      sum += x[i + 1] * (k[at] * mIm + k[at + 1] * mRe + k[at + 4] * nIm + k[at + 5] * nRe);
      sum += x[i + half] * (k[at + 2] * mRe - k[at + 3] * mIm + k[at + 6] * nRe - k[at + 7] * nIm);
      sum += x[i + half + 1] * (k[at + 2] * mIm + k[at + 3] * mRe + k[at + 6] * nIm + k[at + 7] * nRe);
    }
  }
  return sum;
}
