import type { Backend } from "../linalg/backend.js";
import { type ComplexMatrix, zeros } from "../linalg/matrix.js";
import { addInto } from "../math/matrix-sums.js";
import { addSphericalProduct, addTMatrixProduct } from "../waves/apply-t-matrix.js";
import { WaveRotation } from "../waves/rotation.js";
import { type Cluster, type Member, rowsOf } from "./cluster.js";

/** The block-diagonal operator T of a cluster. Each block keeps its structure, and a turned one is D T D†. */
export class Response {
  private readonly rotations = new Map<Member, WaveRotation>();

  constructor(
    private readonly cluster: Cluster,
    private readonly backend: Backend,
  ) {
    for (const member of cluster.members) {
      const { orientation } = member.scatterer;
      if (member.body.response.structure !== "spherical" && orientation?.some((angle) => angle !== 0)) {
        this.rotations.set(member, new WaveRotation(orientation, member.port.order));
      }
    }
  }

  /** to += T · from, for the rows of one member's outer port alone. */
  addOwn(to: ComplexMatrix, member: Member, from: ComplexMatrix): void {
    const rotation = this.rotations.get(member);
    if (!rotation) {
      addTMatrixProduct(to, member.body.response, from, this.backend);
      return;
    }
    const product = zeros(from.rows, from.columns);
    addTMatrixProduct(product, member.body.response, rotation.applyInverse(from), this.backend);
    addInto(to, rotation.apply(product));
  }

  /** T · arriving, added to `departing`. */
  apply(
    arriving: ComplexMatrix,
    departing: ComplexMatrix = zeros(arriving.rows, arriving.columns),
  ): ComplexMatrix {
    for (const member of this.cluster.members) {
      const { port, interior } = member;
      this.addOwn(rowsOf(departing, port), member, rowsOf(arriving, port));
      if (!interior) continue;
      const { wall, port: inner } = interior;
      addSphericalProduct(rowsOf(departing, port), wall.outward, rowsOf(arriving, inner));
      addSphericalProduct(rowsOf(departing, inner), wall.inward, rowsOf(arriving, port));
      addSphericalProduct(rowsOf(departing, inner), wall.reflected, rowsOf(arriving, inner));
    }
    return departing;
  }
}
