import type { SchemeName } from "../../config/run-config.js";
import { dot, type EulerAngles, rotate } from "../../math/geometry.js";
import { type Cluster, highestOrder, portsOf } from "../cluster.js";
import type { Response } from "../response.js";
import type { Solver, SolverContext } from "../solver.js";
import { costShare } from "../symmetry/abelian-group.js";
import { axisOfMember, findAxis } from "../symmetry/axis.js";
import { layoutOf } from "../symmetry/layout.js";
import { DENSE_ALGORITHMS, type DenseAlgorithm, factorisation } from "./algorithms.js";
import { CollinearSolver } from "./collinear.js";
import { degreeSize } from "./collinear-blocks.js";
import { generalSolver } from "./general.js";
import { isReciprocal, ReciprocalSolver } from "./reciprocal.js";

/** Floating-point operations a second on one core, as factorisations reach them. */
const FLOP_RATE = { blas: 40e9, wasm: 17e9 } as const;
/** Seconds to compute and store one entry of a matrix. */
const ENTRY_SECONDS = 1.5e-8;
/** Below this many seconds no route is worth choosing over another. */
export const NEGLIGIBLE_SECONDS = 1e-3;
/** With more members than this no block could fit in memory, so no symmetry is looked for. */
const MOST_MEMBERS = 5000;

/** The cheapest dense route for a cluster. */
export interface DensePlan {
  /** The axes in which it works. */
  readonly frame: EulerAngles;
  /** Entries of the matrices that it holds. */
  readonly entries: number;
  /** Operations to factorise them. */
  readonly factorFlops: number;
  /** @param cluster seen from `frame` */
  build(cluster: Cluster, algorithm: DenseAlgorithm): Solver;
}

/** LU takes 8n³/3 operations on complex numbers' parts, and a symmetric factorisation half of that. */
export function planDense(
  cluster: Cluster,
  response: Response,
  { engine, options }: SolverContext,
): DensePlan {
  const { backend } = engine;
  const { size, members } = cluster;
  // The routes that use symmetry and reciprocity assemble the coupling of a uniform host by themselves.
  const mayBeSymmetric = !cluster.environment && members.length <= MOST_MEMBERS;
  const useSymmetry = options.symmetry !== false && mayBeSymmetric;
  const axis = useSymmetry ? findAxis(cluster) : undefined;
  if (axis) {
    const ports = portsOf(cluster);
    const sizes = Array.from({ length: highestOrder(cluster) + 1 }, (_, m) =>
      ports.reduce((sum, { order }) => sum + degreeSize(m, order), 0),
    );
    const turnedOver = members.map((member) => dot(axisOfMember(member), rotate([0, 0, 1], axis.frame)) < 0);
    return {
      frame: axis.frame,
      entries: sizes.reduce((sum, rows) => sum + 2 * rows ** 2, 0),
      factorFlops: sizes.reduce((sum, rows) => sum + (8 * rows ** 3) / 3, 0),
      build: (turned, algorithm) =>
        new CollinearSolver(turned, turnedOver, axis.throughOrigin, algorithm, backend),
    };
  }
  if (mayBeSymmetric && isReciprocal(cluster)) {
    const layout = layoutOf(cluster, useSymmetry, engine);
    return {
      frame: layout.group.frame,
      entries: size ** 2 / layout.group.operations.length,
      factorFlops: (costShare(layout.group) * 4 * size ** 3) / 3,
      build: (turned, algorithm) => new ReciprocalSolver(turned, layout, algorithm, backend),
    };
  }
  return {
    frame: [0, 0, 0],
    entries: size ** 2,
    factorFlops: (8 * size ** 3) / 3,
    build: (same, algorithm) => generalSolver(same, response, algorithm, backend),
  };
}

/** The time on one core to assemble, factorise and solve for some columns. */
export function denseSeconds(
  { entries, factorFlops }: DensePlan,
  columns: number,
  { engine }: SolverContext,
): number {
  return (factorFlops + 8 * entries * columns) / FLOP_RATE[engine.backend.name] + entries * ENTRY_SECONDS;
}

/**
 * An explicit inverse, by either of its two schemes, costs up to six factorisations and gives the same numbers. Unless
 * the dense solver is forced, it is formed only where that costs nothing to speak of.
 */
export function algorithmFor(
  scheme: SchemeName,
  plan: DensePlan,
  { engine, options }: SolverContext,
): DenseAlgorithm {
  const extra = (5 * plan.factorFlops) / FLOP_RATE[engine.backend.name];
  return options.solver === "dense" || extra < NEGLIGIBLE_SECONDS ? DENSE_ALGORITHMS[scheme] : factorisation;
}
