import type { CrossSections } from "../../config/results.js";
import type { ComplexMatrix } from "../../linalg/matrix.js";
import { ZERO2 } from "../../math/matrix2.js";
import { type Body, highestOrder } from "../../schemes/cluster.js";
import { sphericalBlock, sphericalTMatrix } from "../../waves/t-matrix-edits.js";
import { applyForm, type FluxForm, type FluxForms, fluxForms } from "../efficiencies/flux-forms.js";
import type { Job } from "../job.js";
import { absorbNothing } from "../lossless.js";
import { completeCrossSections } from "../power.js";

/** Adds a form between two sets of waves, order by order, to the shares of each column. */
function addShares(
  shares: readonly Float64Array[],
  form: FluxForm,
  x: ComplexMatrix,
  y: ComplexMatrix,
  offset: number,
): void {
  for (let n = 1; n <= form.order; n++) {
    const part = sphericalTMatrix(form.order, (order) => (order === n ? sphericalBlock(form, n) : ZERO2));
    for (const [j, column] of shares.entries())
      column[n] += applyForm(part, x.data, offset + j * x.stride, y.data, offset + j * y.stride);
  }
}

/**
 * For each illumination, over its own irradiance. The extinction is what the scatterers take from the field that the
 * layers have without them. The scattering is what they do not absorb of it, whether it leaves, is guided, or ends in a layer.
 */
export function surroundedCrossSections(job: Job, irradiances: readonly number[]): CrossSections[] {
  const cluster = job.cluster();
  const [incident, scattered] = [job.incident(), job.scattered()];
  const [extinction, absorption] = [0, 1].map(() =>
    irradiances.map(() => new Float64Array(highestOrder(cluster) + 1)),
  );
  const known = new Map<Body, FluxForms>();
  const isClear = absorbNothing(cluster);
  for (const [index, member] of cluster.members.entries()) {
    const { body, port, scatterer, interior } = member;
    if (scatterer.container !== undefined) continue;
    const forms = (interior ? undefined : known.get(body)) ?? fluxForms(member, job.medium);
    if (!interior) known.set(body, forms);
    addShares(extinction, forms.cross, incident, scattered, port.offset);
    if (forms.whole) addShares(absorption, forms.whole, scattered, scattered, port.offset);
    else if (!isClear[index]) {
      addShares(absorption, forms.regular, job.exciting(), job.exciting(), port.offset);
      addShares(absorption, forms.cross, job.exciting(), scattered, port.offset);
      addShares(absorption, forms.outgoing, scattered, scattered, port.offset);
    }
  }
  return irradiances.map((irradiance, j) => {
    const factor = job.medium.index.re / irradiance;
    return completeCrossSections(
      extinction[j].map((share) => factor * share),
      extinction[j].map((share, n) => factor * (share - absorption[j][n])),
    );
  });
}
