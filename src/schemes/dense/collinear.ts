import type { AxialTMatrix, TMatrix } from "../../config/t-matrix.js";
import type { Backend } from "../../linalg/backend.js";
import { block, type ComplexMatrix, zeros } from "../../linalg/matrix.js";
import { ORIGIN } from "../../math/geometry.js";
import { addRows, subtractFromIdentity } from "../../math/matrix-sums.js";
import { ELECTRIC, modeIndex } from "../../waves/modes.js";
import { plainSite } from "../../waves/site.js";
import { modesOfDegree } from "../../waves/t-matrix.js";
import { type Cluster, highestOrder, type Port, portsOf } from "../cluster.js";
import type { Solver } from "../solver.js";
import type { DenseAlgorithm } from "./algorithms.js";
import { type AxialLink, axialLink, degreeBlock, degreeSize } from "./collinear-blocks.js";

interface ResponseTerm {
  readonly target: Port;
  readonly source: Port;
  readonly t: TMatrix;
  readonly turnedOver: boolean;
}

/** The rows of degree m, port by port. */
class DegreeRows {
  readonly partition: number[];
  readonly size: number;
  private readonly starts = new Map<Port, number>();

  constructor(
    readonly m: number,
    ports: readonly Port[],
  ) {
    this.partition = ports.map(({ order }) => degreeSize(m, order));
    let start = 0;
    for (const [i, port] of ports.entries()) {
      this.starts.set(port, start);
      start += this.partition[i];
    }
    this.size = start;
  }

  of(matrix: ComplexMatrix, port: Port): ComplexMatrix {
    return block(matrix, this.starts.get(port) as number, 0, degreeSize(this.m, port.order), matrix.columns);
  }

  between(matrix: ComplexMatrix, target: Port, source: Port): ComplexMatrix {
    const columns = block(
      matrix,
      0,
      this.starts.get(source) as number,
      this.size,
      degreeSize(this.m, source.order),
    );
    return this.of(columns, target);
  }
}

/**
 * Bodies of revolution on one line along z do not mix the degrees m, and by their mirror planes the system of −m is
 * that of m with the sign of the N waves changed.
 */
export class CollinearSolver implements Solver {
  private readonly ports: readonly Port[];
  private readonly degrees: { rows: DegreeRows; solve(incident: ComplexMatrix): ComplexMatrix }[] = [];

  /** @param turnedOver for each member, whether its own axis points along −z */
  constructor(
    private readonly cluster: Cluster,
    turnedOver: readonly boolean[],
    private readonly throughOrigin: boolean,
    algorithm: DenseAlgorithm,
    private readonly backend: Backend,
  ) {
    this.ports = portsOf(cluster);
    const terms = cluster.members.flatMap(({ port, body, interior }, j): ResponseTerm[] => {
      const own = { target: port, source: port, t: body.response, turnedOver: turnedOver[j] };
      if (!interior) return [own];
      const { wall, port: inner } = interior;
      return [
        own,
        { ...own, source: inner, t: wall.outward },
        { ...own, target: inner, t: wall.inward },
        { ...own, target: inner, source: inner, t: wall.reflected },
      ];
    });
    const rows = Array.from({ length: highestOrder(cluster) + 1 }, (_, m) => new DegreeRows(m, this.ports));
    for (const [m, coupling] of this.couplings(rows).entries()) {
      const blocks = terms.map(({ t, turnedOver }) => degreeBlock(t, m, turnedOver));
      const respond = (arriving: ComplexMatrix): ComplexMatrix => {
        const departing = zeros(arriving.rows, arriving.columns);
        for (const [i, { target, source }] of terms.entries()) {
          if (blocks[i].rows === 0) continue;
          backend.multiply(rows[m].of(departing, target), blocks[i], rows[m].of(arriving, source), {
            accumulate: true,
          });
        }
        return departing;
      };
      const matrix = respond(coupling);
      subtractFromIdentity(matrix);
      const inverse = algorithm({ matrix, partition: rows[m].partition, symmetric: false }, backend);
      this.degrees.push({ rows: rows[m], solve: (incident) => inverse.solve(respond(incident)) });
    }
  }

  private couplings(rows: readonly DegreeRows[]): ComplexMatrix[] {
    const matrices = rows.map(({ size }) => zeros(size, size));
    const write = (link: AxialLink, target: Port, source: Port): void => {
      for (let m = 0; m <= Math.min(target.order, source.order); m++) {
        link(m, rows[m].between(matrices[m], target, source), rows[m].between(matrices[m], source, target));
      }
    };
    for (const { medium, ports, wall } of this.cluster.domains) {
      for (const [i, port] of ports.entries()) {
        for (const other of ports.slice(0, i))
          write(axialLink("outgoing", medium.left, port, other), port, other);
        if (wall) write(axialLink("regular", medium.left, port, wall), port, wall);
      }
    }
    return matrices;
  }

  scatter(incident: ComplexMatrix): ComplexMatrix {
    const scattered = zeros(incident.rows, incident.columns);
    for (let m = 1 - this.degrees.length; m < this.degrees.length; m++) {
      const { rows, solve } = this.degrees[Math.abs(m)];
      const [outer, inner] = [new Int32Array(rows.size), new Int32Array(rows.size)];
      const signs = new Float64Array(2 * rows.size);
      let row = 0;
      for (const { offset, order } of this.ports) {
        for (const { type, n } of modesOfDegree(m, order)) {
          outer[row] = offset + modeIndex(type, n, m, order);
          signs[2 * row] = m < 0 && type === ELECTRIC ? -1 : 1;
          inner[row] = row++;
        }
      }
      const gathered = zeros(rows.size, incident.columns);
      addRows(gathered, inner, incident, outer, signs);
      addRows(scattered, outer, solve(gathered), inner, signs);
    }
    return scattered;
  }

  collective(order: number, incidentOrder: number): AxialTMatrix | undefined {
    if (!this.throughOrigin) return undefined;
    const [{ medium, ports }] = this.cluster.domains;
    const links = ports.map((port) => axialLink("regular", medium.left, port, plainSite(ORIGIN, order)));
    const blocks = this.degrees.slice(0, incidentOrder + 1).map(({ rows, solve }, m) => {
      const size = degreeSize(m, order);
      const [spreading, part] = [zeros(rows.size, size), zeros(size, size)];
      const collecting = ports.map((port, j) => {
        const back = zeros(size, degreeSize(m, port.order));
        links[j](m, rows.of(spreading, port), back);
        return back;
      });
      for (const [column, { n }] of modesOfDegree(m, order).entries()) {
        if (n > incidentOrder) spreading.data.fill(0, 2 * column * rows.size, 2 * (column + 1) * rows.size);
      }
      const scattered = solve(spreading);
      for (const [j, port] of ports.entries()) {
        if (m <= port.order)
          this.backend.multiply(part, collecting[j], rows.of(scattered, port), { accumulate: true });
      }
      return part;
    });
    return { structure: "axial", order, blocks };
  }
}
