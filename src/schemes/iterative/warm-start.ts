import { type ComplexMatrix, copyOf } from "../../linalg/matrix.js";
import { powerOfTwo } from "../../math/power-of-two.js";
import { weighOrders } from "../../waves/site.js";
import { type Cluster, type Port, rowsOf } from "../cluster.js";

function portsOf({ domains }: Cluster): Port[] {
  return domains.flatMap(({ ports, wall }) => (wall ? [...ports, wall] : ports));
}

/**
 * The latest solution on this thread, as a first guess at the next wavelength. A guess is judged by its true
 * residual, so a bad one costs a product and changes no result.
 */
export class WarmStart {
  #latest?: { readonly ports: readonly Port[]; readonly solution: ComplexMatrix };

  remember(cluster: Cluster, solution: ComplexMatrix): void {
    this.#latest = { ports: portsOf(cluster), solution };
  }

  /** In the balance of this cluster. There is none for other orders, nor for further columns of the same cluster. */
  guessFor(cluster: Cluster, columns: number): ComplexMatrix | undefined {
    const ports = portsOf(cluster);
    const latest = this.#latest;
    if (latest?.solution.columns !== columns || latest.ports.length !== ports.length) return undefined;
    if (latest.ports[0] === ports[0] || ports.some(({ order }, i) => order !== latest.ports[i].order))
      return undefined;
    const guess = copyOf(latest.solution);
    for (const [i, port] of ports.entries()) {
      const { exponents, offset } = latest.ports[i];
      if (offset !== port.offset) return undefined;
      weighOrders(rowsOf(guess, port), port.order, (n) => powerOfTwo(port.exponents[n] - exponents[n]));
    }
    return guess;
  }
}

export const createWarmStart = (): WarmStart => new WarmStart();
