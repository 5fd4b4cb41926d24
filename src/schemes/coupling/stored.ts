import { block, type ComplexMatrix, zeros } from "../../linalg/matrix.js";
import type { WaveKind } from "../../math/bessel.js";
import type { Medium } from "../../waves/medium.js";
import { modeCount } from "../../waves/modes.js";
import { Translation, writeReciprocal } from "../../waves/translation.js";
import type { Cluster, Port } from "../cluster.js";

function blockOf(matrix: ComplexMatrix, target: Port, source: Port): ComplexMatrix {
  return block(matrix, target.offset, source.offset, modeCount(target.order), modeCount(source.order));
}

function link(matrix: ComplexMatrix, kind: WaveKind, medium: Medium, first: Port, second: Port): void {
  const forward = new Translation(kind, medium, first, second).matrix(blockOf(matrix, first, second));
  if (first !== second) writeReciprocal(blockOf(matrix, second, first), forward);
}

/** H, as a dense matrix. */
export function couplingMatrix({ domains, size, added }: Cluster): ComplexMatrix {
  const matrix = zeros(size, size);
  for (const { medium, ports, wall } of domains) {
    for (const [i, port] of ports.entries()) {
      for (const other of ports.slice(0, i)) link(matrix, "outgoing", medium, port, other);
      if (wall) link(matrix, "regular", medium, port, wall);
    }
  }
  added?.addMatrix(matrix);
  return matrix;
}

/** J among the ports in the host, diagonal blocks included. Incident waves have ⟨a a†⟩ = 2π J over all directions. */
export function overlapMatrix({ domains: [{ medium, ports }], size }: Cluster): ComplexMatrix {
  const matrix = zeros(size, size);
  for (const [i, port] of ports.entries()) {
    for (const other of ports.slice(0, i + 1)) link(matrix, "regular", medium, port, other);
  }
  return matrix;
}
