import { type ComplexMatrix, zeros } from "../linalg/matrix.js";
import { addInto } from "../math/matrix-sums.js";
import { powerOfTwo } from "../math/power-of-two.js";
import { weighOrders } from "../waves/site.js";
import { type Domain, rowsOf } from "./cluster.js";
import { mutualCoupling } from "./coupling/operator.js";
import type { SolverContext } from "./solver.js";

/** J c among the ports of a domain, diagonal blocks included. c†Jc/k² is the power that the waves c radiate. */
export function applyOverlap(
  domain: Domain,
  scattered: ComplexMatrix,
  context: SolverContext,
): ComplexMatrix {
  const overlapped = zeros(scattered.rows, scattered.columns);
  for (const port of domain.ports) {
    addInto(rowsOf(overlapped, port), rowsOf(scattered, port));
    weighOrders(rowsOf(overlapped, port), port.order, (n) => powerOfTwo(-2 * port.exponents[n]));
  }
  mutualCoupling(domain, "regular", context)(overlapped, scattered);
  return overlapped;
}
