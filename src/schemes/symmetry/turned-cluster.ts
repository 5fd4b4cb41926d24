import { type ComplexMatrix, copyInto, zeros } from "../../linalg/matrix.js";
import type { EulerAngles } from "../../math/geometry.js";
import { WaveRotation } from "../../waves/rotation.js";
import { type Cluster, highestOrder, type Port, portsOf, rowsOf } from "../cluster.js";
import { seenFrom } from "./frame.js";

/** A cluster of spheres or of aligned bodies of revolution, seen from other axes, and the way there and back. */
export class TurnedCluster {
  readonly cluster: Cluster;
  private readonly rotation?: WaveRotation;

  constructor(
    cluster: Cluster,
    readonly frame: EulerAngles,
  ) {
    this.cluster = cluster;
    if (frame.every((angle) => angle === 0)) return;
    const ports = new Map(
      portsOf(cluster).map((port) => [port, { ...port, position: seenFrom(frame, port.position) }]),
    );
    const turn = (port: Port): Port => ports.get(port) as Port;
    this.rotation = new WaveRotation(frame, highestOrder(cluster));
    this.cluster = {
      ...cluster,
      members: cluster.members.map(({ port, interior, ...rest }) => ({
        ...rest,
        port: turn(port),
        interior: interior && { ...interior, port: turn(interior.port) },
      })),
      domains: cluster.domains.map(({ ports, wall, ...rest }) => ({
        ...rest,
        ports: ports.map(turn),
        wall: wall && turn(wall),
      })),
    };
  }

  enter(vectors: ComplexMatrix): ComplexMatrix {
    return this.transform(vectors, "applyInverse");
  }

  leave(vectors: ComplexMatrix): ComplexMatrix {
    return this.transform(vectors, "apply");
  }

  private transform(vectors: ComplexMatrix, way: "apply" | "applyInverse"): ComplexMatrix {
    if (!this.rotation) return vectors;
    const turned = zeros(vectors.rows, vectors.columns);
    for (const port of portsOf(this.cluster))
      copyInto(rowsOf(turned, port), this.rotation[way](rowsOf(vectors, port)));
    return turned;
  }
}
