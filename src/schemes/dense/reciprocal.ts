import type { DenseTMatrix } from "../../config/t-matrix.js";
import type { Backend } from "../../linalg/backend.js";
import { type ComplexMatrix, copyOf, zeros } from "../../linalg/matrix.js";
import { ORIGIN } from "../../math/geometry.js";
import { addRows } from "../../math/matrix-sums.js";
import { harmonicCount, modeCount } from "../../waves/modes.js";
import { fromRealBasis, operatorFromRealBasis, toRealBasis } from "../../waves/real-basis.js";
import { REAL_ENTRY, RealTranslator } from "../../waves/real-translation.js";
import { plainSite } from "../../waves/site.js";
import { isDiagonal } from "../../waves/t-matrix-edits.js";
import { type Body, type Cluster, highestOrder, rowsOf } from "../cluster.js";
import type { Solver } from "../solver.js";
import type { SymmetryLayout } from "../symmetry/layout.js";
import { addAt, addProduct, STRIP_ENTRIES } from "./add-product.js";
import type { DenseAlgorithm, Inverse } from "./algorithms.js";
import type { ArenaLease } from "./arena.js";
import {
  addTranslation,
  responseRoots,
  type Selection,
  type Share,
  selectionOf,
  shareOf,
} from "./reciprocal-block.js";

/** Whether `ReciprocalSolver` applies. */
export function isReciprocal({ members, domains }: Cluster): boolean {
  const bodies = new Set(members.map(({ body }) => body));
  return (
    domains.length === 1 &&
    !domains[0].medium.active &&
    [...bodies].every(({ response }) => isDiagonal(response))
  );
}

interface Block {
  readonly size: number;
  readonly real: boolean;
  readonly shares: readonly Share[];
  readonly inverse: Inverse;
}

/** The waves about the origin that reach a block, as the columns of a translation. */
function originColumns(modes: Int32Array, order: number): Selection {
  const [vectors, factors] = [new Int32Array(modes.length), new Float64Array(2 * modes.length)];
  for (let i = 0; i < modes.length; i++) {
    vectors[i] = i;
    factors[2 * i] = 1;
  }
  return { modes, vectors, harmonics: harmonicCount(order), factors };
}

/**
 * For spheres, in the real basis, G = √T (I − √T H √T)⁻¹ √T, and the matrix in brackets is symmetric. Each character of
 * the cluster's symmetry group takes one block of it. The cluster is given in the group's frame.
 */
export class ReciprocalSolver implements Solver {
  private readonly blocks: Block[];
  private readonly memory: ArenaLease;

  constructor(
    private readonly cluster: Cluster,
    private readonly layout: SymmetryLayout,
    algorithm: DenseAlgorithm,
    private readonly backend: Backend,
  ) {
    const { members } = cluster;
    this.memory = layout.arena.lease();
    const roots = new Map<Body, Float64Array>();
    for (const { body } of members) {
      if (!roots.has(body) && body.response.structure === "spherical")
        roots.set(body, responseRoots(body.response));
    }
    const systems = layout.blocks().map(({ size, real, partition, entries }) => {
      const shares = members.map(({ body }, j) => shareOf(entries[j], roots.get(body) as Float64Array));
      const matrix = this.memory.zeros(size, size);
      for (let i = 0; i < size; i++) matrix.data[2 * i * (size + 1)] = 1;
      return { size, real, shares, partition, matrix };
    });
    const translator = this.translator(highestOrder(cluster));
    for (const { target, source, count } of layout.pairs()) {
      translator.compute("outgoing", members[target].port, members[source].port);
      for (const { matrix, real, shares } of systems) {
        const [rows, columns] = [selectionOf(shares[target], "into"), selectionOf(shares[source], "outOf")];
        addTranslation(matrix, translator.entries, rows, columns, -count, real ? "lower" : "plain");
        if (real) continue;
        const reverse = [selectionOf(shares[target], "outOf"), selectionOf(shares[source], "into")] as const;
        addTranslation(matrix, translator.entries, ...reverse, -count, "transposed");
      }
    }
    this.blocks = systems.map(({ matrix, partition, ...block }) => ({
      ...block,
      inverse:
        block.size > 0
          ? algorithm({ matrix, partition, symmetric: block.real }, backend)
          : { solve: (b) => b },
    }));
  }

  private translator(sourceOrder: number): RealTranslator {
    const { cluster } = this;
    const order = highestOrder(cluster);
    const entries = this.memory.numbers(REAL_ENTRY * harmonicCount(order) * harmonicCount(sourceOrder));
    return new RealTranslator(cluster.domains[0].medium.left, order, entries, this.layout.rotation);
  }

  scatter(incident: ComplexMatrix): ComplexMatrix {
    this.memory.check();
    const ports = this.cluster.members.map(({ port }) => port);
    const real = copyOf(incident);
    for (const port of ports) toRealBasis(rowsOf(real, port), port.order);
    const scattered = zeros(incident.rows, incident.columns);
    for (const { size, shares, inverse } of this.blocks) {
      const driven = zeros(size, incident.columns);
      for (const [j, { vectors, modes, into }] of shares.entries())
        addRows(driven, vectors, rowsOf(real, ports[j]), modes, into);
      const solved = inverse.solve(driven);
      for (const [j, { vectors, modes, outOf }] of shares.entries())
        addRows(rowsOf(scattered, ports[j]), modes, solved, vectors, outOf);
    }
    for (const port of ports) fromRealBasis(rowsOf(scattered, port), port.order);
    return scattered;
  }

  /** The sum over the blocks of (√T Qᵀ U)ᵀ A⁻¹ (√T Q† U₁). Where Q is real and U₁ = U, the two factors are the same. */
  collective(order: number, incidentOrder: number): DenseTMatrix {
    this.memory.check();
    const { blocks, backend, layout } = this;
    const origin = plainSite(ORIGIN, order);
    const half = harmonicCount(order);
    const sides = layout.modesAboutOrigin(order).map((modes, q) => {
      const side = (kept: Int32Array): Selection & { matrix: ComplexMatrix } => ({
        ...originColumns(kept, order),
        matrix: this.memory.zeros(blocks[q].size, kept.length),
      });
      const left = side(modes);
      if (blocks[q].real && incidentOrder === order) return { left, right: left };
      return { left, right: side(modes.filter((mode) => mode % half < harmonicCount(incidentOrder))) };
    });
    // Where the waves about the origin have the symmetry of their block, all members of an orbit add the same.
    const alike = layout.group.fixesOrigin && blocks.every(({ real }) => real);
    const weights = layout.orbitWeights().map((weight) => (alike ? weight : 1));
    const translator = this.translator(order);
    for (const [j, { port }] of this.cluster.members.entries()) {
      if (weights[j] === 0) continue;
      translator.compute("regular", port, origin);
      for (const [q, { left, right }] of sides.entries()) {
        const add = (side: typeof left, direction: "into" | "outOf"): void =>
          addTranslation(
            side.matrix,
            translator.entries,
            selectionOf(blocks[q].shares[j], direction),
            side,
            weights[j],
            "plain",
          );
        add(left, "outOf");
        if (right !== left) add(right, "into");
      }
    }

    const matrix = zeros(modeCount(order), modeCount(order));
    for (const [q, { left, right }] of sides.entries()) {
      const { inverse, size } = blocks[q];
      if (size === 0 || right.modes.length === 0) continue;
      const isSymmetric = right === left && inverse.project !== undefined;
      const part = isSymmetric && left.modes.length ** 2 <= STRIP_ENTRIES && inverse.project?.(left.matrix);
      if (part) addAt(matrix, left.modes, right.modes, part);
      else {
        const solved = { modes: right.modes, matrix: inverse.solve(copyOf(right.matrix)) };
        addProduct(matrix, [left, solved], isSymmetric, backend);
      }
    }
    operatorFromRealBasis(matrix, order);
    return { structure: "dense", order, matrix };
  }
}
