import { block, type ComplexMatrix, zeros } from "../linalg/matrix.js";
import type { WaveKind } from "../math/bessel.js";
import { addRows } from "../math/matrix-sums.js";
import type { Cluster, Port } from "../schemes/cluster.js";
import { couplingMatrix, overlapMatrix } from "../schemes/coupling/stored.js";
import { axialLink, degreeSize } from "../schemes/dense/collinear-blocks.js";
import { findAxis } from "../schemes/symmetry/axis.js";
import { TurnedCluster } from "../schemes/symmetry/turned-cluster.js";
import { modeIndex } from "../waves/modes.js";
import { type Mode, modesOfDegree, modesUpTo } from "../waves/t-matrix.js";
import type { Job } from "./job.js";

/** Waves that the cluster couples to each other and to no others. */
export interface CoupledBlock {
  /** For each scatterer, its waves in the block: the M waves, and then the N waves in the same sequence. */
  readonly modes: readonly (readonly Mode[])[];
  /** The blocks of J and of H. */
  readonly overlap: ComplexMatrix;
  readonly coupling: () => ComplexMatrix;
  /** Whether it also stands for its mirror image. */
  readonly mirrored: boolean;
}

export interface CoupledBlocks {
  readonly blocks: readonly CoupledBlock[];
  /** G times a square matrix in each block. */
  scatter(matrices: readonly ComplexMatrix[]): ComplexMatrix[];
}

function oneBlock(job: Job): CoupledBlocks {
  const cluster = job.cluster();
  const modes = cluster.members.map(({ port }) => modesUpTo(port.order));
  return {
    blocks: [
      { modes, overlap: overlapMatrix(cluster), coupling: () => couplingMatrix(cluster), mirrored: false },
    ],
    scatter: ([matrix]) => [job.system().scatter(matrix, 2 * cluster.size)],
  };
}

/** For each m ≥ 0, the translations between ports on a line along z; of the regular kind, also from each to itself. */
function degreeMatrices(
  { domains: [{ medium, ports }] }: Cluster,
  kind: WaveKind,
  order: number,
): ComplexMatrix[] {
  const starts = Array.from({ length: order + 1 }, (_, m) => {
    let row = 0;
    return [0, ...ports.map((port) => (row += degreeSize(m, port.order)))];
  });
  const matrices = starts.map((rows) => zeros(rows[ports.length], rows[ports.length]));
  const between = (m: number, i: number, j: number): ComplexMatrix =>
    block(
      matrices[m],
      starts[m][i],
      starts[m][j],
      degreeSize(m, ports[i].order),
      degreeSize(m, ports[j].order),
    );
  for (const [i, target] of ports.entries()) {
    for (const [j, source] of ports.slice(0, kind === "regular" ? i + 1 : i).entries()) {
      const link = axialLink(kind, medium.left, target, source);
      for (let m = 0; m <= Math.min(target.order, source.order); m++)
        link(m, between(m, i, j), i === j ? undefined : between(m, j, i));
    }
  }
  return matrices;
}

/** Degrees do not mix, so the columns of all blocks are laid over each other and solved together. */
function blocksByDegree(job: Job, axes: TurnedCluster): CoupledBlocks {
  const ports: readonly Port[] = axes.cluster.domains[0].ports;
  const order = ports.reduce((highest, port) => Math.max(highest, port.order), 0);
  const couplings = degreeMatrices(axes.cluster, "outgoing", order);
  const blocks = degreeMatrices(axes.cluster, "regular", order).map((overlap, m) => ({
    modes: ports.map((port) => modesOfDegree(m, port.order)),
    overlap,
    coupling: () => couplings[m],
    mirrored: m > 0,
  }));
  const places = blocks.map(({ modes }) => {
    const outer = Int32Array.from(
      ports.flatMap((port, j) =>
        modes[j].map(({ type, n, m }) => port.offset + modeIndex(type, n, m, port.order)),
      ),
    );
    return {
      outer,
      inner: outer.map((_, i) => i),
      ones: new Float64Array(2 * outer.length).map((_, i) => 1 - (i % 2)),
    };
  });
  const firstColumns = (matrix: ComplexMatrix, count: number): ComplexMatrix =>
    block(matrix, 0, 0, matrix.rows, count);
  return {
    blocks,
    scatter(matrices): ComplexMatrix[] {
      const incident = zeros(axes.cluster.size, matrices[0].columns);
      for (const [m, { outer, inner, ones }] of places.entries())
        addRows(firstColumns(incident, outer.length), outer, matrices[m], inner, ones);
      // No iteration could match the factors of these small blocks.
      const scattered = axes.enter(job.system().scatter(axes.leave(incident), 2 * axes.cluster.size));
      return places.map(({ outer, inner, ones }) => {
        const matrix = zeros(outer.length, outer.length);
        addRows(matrix, inner, firstColumns(scattered, outer.length), outer, ones);
        return matrix;
      });
    },
  };
}

/** A block for each degree m where the cluster is a body of revolution, and otherwise one in all. */
export function coupledBlocks(job: Job): CoupledBlocks {
  const cluster = job.cluster();
  const axis = job.context.options.symmetry !== false && cluster.domains.length === 1 && findAxis(cluster);
  return axis ? blocksByDegree(job, new TurnedCluster(cluster, axis.frame)) : oneBlock(job);
}
