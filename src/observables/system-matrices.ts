import type { Results } from "../config/results.js";
import { block, type ComplexMatrix, copyOf, identity, zeros } from "../linalg/matrix.js";
import { radialFunctions, riccatiBessel } from "../math/bessel.js";
import { type Complex, div, entryAt, mul, ONE, scale, setEntry } from "../math/complex.js";
import { subtractFromIdentity } from "../math/matrix-sums.js";
import { powerOfTwo } from "../math/power-of-two.js";
import { rowsOf } from "../schemes/cluster.js";
import { couplingMatrix } from "../schemes/coupling/stored.js";
import { modeCount } from "../waves/modes.js";
import { divideByBalance, weighOrders } from "../waves/site.js";
import { modesUpTo } from "../waves/t-matrix.js";
import type { Job } from "./job.js";

/** Each scatterer's T-matrix, turned and selected, without the balance. */
export function particleMatrices(job: Job): ComplexMatrix[] {
  return job.cluster().members.map((member) => {
    const size = modeCount(member.port.order);
    const [balanced, matrix] = [identity(size), zeros(size, size)];
    divideByBalance(balanced, member.port);
    job.system().response.addOwn(matrix, member, balanced);
    divideByBalance(matrix, member.port);
    return matrix;
  });
}

/** For each row, the weight wanted over the balance that the row already has. */
function rowWeights(job: Job, outgoing: boolean, balanceScale?: number): Complex[] {
  return job.cluster().members.flatMap(({ port: { order, exponents }, scatterer }) => {
    const size = scale(job.medium.left, (balanceScale ?? 1) * scatterer.radius);
    const series = radialFunctions(outgoing ? "outgoing" : "regular", size, order);
    return modesUpTo(order).map(({ n }) => {
      const shift = outgoing ? -exponents[n] : exponents[n];
      return balanceScale === undefined
        ? scale(ONE, powerOfTwo(shift))
        : riccatiBessel(series, size, n, shift).value;
    });
  });
}

/**
 * I − HT, which acts on exciting waves, or in Mackowski's scheme I − TH, which acts on scattered ones. With a
 * `balanceScale` s, entry (i, j) is multiplied by wᵢ/wⱼ, where w is ψₙ(skR) or ξₙ(skR) in turn.
 */
export function systemMatrix(job: Job, balanceScale?: number): ComplexMatrix {
  const { size, members } = job.cluster();
  const outgoing = job.config.scheme === "mackowski";
  const coupling = couplingMatrix(job.cluster());
  const response = job.system().response.apply(identity(size));
  const matrix = zeros(size, size);
  for (const { port } of members) {
    const count = modeCount(port.order);
    const own = block(response, port.offset, port.offset, count, count);
    const columnsOf = (whole: ComplexMatrix): ComplexMatrix => block(whole, 0, port.offset, size, count);
    if (outgoing) job.engine.backend.multiply(rowsOf(matrix, port), own, rowsOf(coupling, port));
    else job.engine.backend.multiply(columnsOf(matrix), columnsOf(coupling), own);
  }
  const weights = rowWeights(job, outgoing, balanceScale);
  for (let j = 0; j < size; j++) {
    for (let i = 0; i < size; i++) {
      setEntry(
        matrix.data,
        i + j * size,
        mul(entryAt(matrix.data, i + j * size), div(weights[i], weights[j])),
      );
    }
  }
  subtractFromIdentity(matrix);
  return matrix;
}

/** The incident and scattered coefficients, without the balance. */
export function coefficients(job: Job): NonNullable<Results["coefficients"]> {
  const incident = copyOf(job.incident());
  for (const port of job.cluster().domains.flatMap(({ ports, wall }) => (wall ? [] : ports))) {
    weighOrders(rowsOf(incident, port), port.order, (n) => powerOfTwo(port.exponents[n]));
  }
  return { incident, scattered: job.unbalanced(job.scattered()) };
}
