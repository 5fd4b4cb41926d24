import { type ScattererPowers, zeroPowers } from "../../config/efficiencies.js";
import type { ComplexMatrix } from "../../linalg/matrix.js";
import type { Body, Cluster } from "../../schemes/cluster.js";
import type { Job } from "../job.js";
import { absorbNothing } from "../lossless.js";
import { applyForm, type FluxForm, type FluxForms, fluxForms } from "./flux-forms.js";

/** Solutions in balance, a column each. */
export interface Solutions {
  readonly incident: ComplexMatrix;
  readonly scattered: ComplexMatrix;
  /**
   * The exciting waves e, and T e, which differs from `scattered` by the residual of the solve. They cost a
   * product with the coupling, and are asked for only where T cannot be inverted.
   */
  readonly settled: () => { readonly exciting: ComplexMatrix; readonly response: ComplexMatrix };
}

export function solutionsOf(job: Job, incident: ComplexMatrix, scattered: ComplexMatrix): Solutions {
  let kept: ReturnType<Solutions["settled"]> | undefined;
  const settle = (): ReturnType<Solutions["settled"]> => {
    const exciting = job.system().excite(incident, scattered);
    return { exciting, response: job.system().response.apply(exciting) };
  };
  return { incident, scattered, settled: () => (kept ??= settle()) };
}

/** Two columns, and the weight of the term that is bilinear in them. */
export type ColumnPair = readonly [left: number, right: number, weight: number];

/** Measures the power that passes through the surface of each scatterer. */
export class PowerMeter {
  private readonly forms: readonly FluxForms[];
  private readonly isClear: readonly boolean[];

  constructor(private readonly cluster: Cluster) {
    const { members, domains } = cluster;
    this.isClear = absorbNothing(cluster);
    const known = new Map<Body, FluxForms>();
    this.forms = members.map((member) => {
      if (member.interior) return fluxForms(member, domains[0].medium);
      const forms = known.get(member.body) ?? fluxForms(member, domains[0].medium);
      known.set(member.body, forms);
      return forms;
    });
  }

  /** The sum of the terms of the given pairs of columns; a pair (j, j) is the power of solution j. */
  measure(solutions: Solutions, pairs: readonly ColumnPair[]): ScattererPowers {
    const { members } = this.cluster;
    const { incident, scattered } = solutions;
    const powers = zeroPowers(members.length);
    for (const [index, member] of members.entries()) {
      const forms = this.forms[index];
      const flux = (form: FluxForm, x: ComplexMatrix, y: ComplexMatrix): number => {
        const { offset } = member.port;
        let sum = 0;
        for (const [left, right, weight] of pairs) {
          sum +=
            weight * applyForm(form, x.data, offset + left * x.stride, y.data, offset + right * y.stride);
        }
        return sum;
      };
      powers.scattering[index] = 0 - flux(forms.outgoing, scattered, scattered);
      if (member.scatterer.container === undefined)
        powers.extinction[index] = flux(forms.cross, incident, scattered);
      if (forms.whole) powers.absorption[index] = flux(forms.whole, scattered, scattered);
      else if (!this.isClear[index]) {
        const { exciting, response } = solutions.settled();
        powers.absorption[index] =
          flux(forms.regular, exciting, exciting) +
          flux(forms.cross, exciting, response) +
          flux(forms.outgoing, response, response);
      }
    }
    this.useEnergyBalance(powers);
    return powers;
  }

  /** A scatterer alone removes what it scatters and absorbs. Unlike its cross term, that sum does not cancel when it is small. */
  private useEnergyBalance({ extinction, scattering, absorption }: ScattererPowers): void {
    const {
      members,
      domains: [host],
    } = this.cluster;
    if (host.ports.length !== 1 || host.medium.left.im !== 0 || host.medium.right.im !== 0) return;
    const outer = members.findIndex(({ port }) => port === host.ports[0]);
    extinction[outer] = scattering[outer] + absorption[outer];
  }
}
