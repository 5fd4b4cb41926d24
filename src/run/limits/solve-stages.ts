import type { RunConfig } from "../../config/run-config.js";
import type { SolverOptions } from "../../config/solver-options.js";
import type { TMatrix } from "../../config/t-matrix.js";
import { abs } from "../../math/complex.js";
import { mediumAt } from "../../particles/mie/region.js";
import { usualOrder } from "../../particles/mie/usual-order.js";
import { degreeSize } from "../../schemes/dense/collinear-blocks.js";
import { modeCount } from "../../waves/modes.js";
import { type Census, isOfRevolution } from "./census.js";
import {
  type Cost,
  ENTRY_BYTES,
  ENTRY_SECONDS,
  PRODUCT_SECONDS,
  type Stage,
  translationCost,
} from "./stage.js";

/** For one order of one region of a sphere. */
const MIE = { bytes: 1500, seconds: 8e-6 };
/** A scatterer's place in the configuration and in the cluster. */
const SCATTERER_BYTES = 800;
/** Shapes refuse for themselves what is out of reach, so past these orders their estimates stop growing. */
const SHAPE_REACH = { axial: 250, general: 40 };
/** The solver forms no larger dense matrix unless it is forced to. */
const DENSE_ENTRIES = 4e8;
/** Typical of packed clusters. */
const ITERATIONS_PER_DIGIT = 4;
/** Krylov vectors held for each column of a batch, and the columns of a batch. */
const KRYLOV = { vectors: 40, columns: 16, entries: 2 ** 23 };
/** From about this many scatterers, a product with the fast operator costs as much for each as it does pairwise. */
const FAST_PARTNERS = 1500;
/** Above this order the pairwise kernel gives way to whole translations. */
const KERNEL_ORDER = 300;

function bytesOf(tMatrix: TMatrix): number {
  if (tMatrix.structure === "spherical") return tMatrix.entries.byteLength;
  const blocks = tMatrix.structure === "dense" ? [tMatrix.matrix] : tMatrix.blocks;
  return blocks.reduce((sum, { data }) => sum + data.byteLength, 0);
}

export function particleStage({ particles, scatterers, wavelengths }: RunConfig, census: Census): Stage {
  const radii = new Float64Array(particles.length);
  for (const { particle, radius } of scatterers) radii[particle] = radius;
  let [bytes, seconds, sentBytes] = [SCATTERER_BYTES * census.count, 0, 0];
  particles.forEach((particle, index) => {
    const order = census.particleOrders[index];
    if (order === 0) return;
    if (particle.kind === "sphere") {
      bytes += MIE.bytes * order * particle.regions.length;
      seconds += MIE.seconds * order * particle.regions.length;
      return;
    }
    if (particle.kind === "imported") {
      const sizes = particle.tMatrices.map(bytesOf);
      bytes += sizes.reduce((sum, size) => sum + size, 0);
      sentBytes += sizes.reduce((most, size) => Math.max(most, size));
    }
    const isAxial = isOfRevolution(particle);
    const reach = isAxial ? SHAPE_REACH.axial : SHAPE_REACH.general;
    const materials = particle.kind === "shape" ? particle.regions.map(({ material }) => material) : [];
    const contrast = Math.max(
      2,
      ...materials.map((material) => abs(mediumAt(material, wavelengths[0]).index)),
    );
    const own = Math.min(reach, usualOrder(contrast * census.wavenumber * radii[index]) + 6);
    const kept = particle.kind === "shape" && !Number.isFinite(scatterers[0].order) ? own : order;
    bytes += 2 * ENTRY_BYTES * (isAxial ? (4 * kept ** 3) / 3 : modeCount(kept) ** 2);
    if (particle.kind === "shape") seconds += isAxial ? 2e-8 * own ** 4 : 2e-7 * own ** 6;
  });
  return {
    name: `the particles' T-matrices, up to order ${census.order}`,
    remedy: "Lower the multipole order, or the number of different particles.",
    bytes,
    seconds,
    sentBytes,
  };
}

/** The number of entries of the dense system's blocks, and the products that factorise them. */
function denseSize(census: Census, { symmetry }: SolverOptions): { entries: number; products: number } {
  const { ports, order, unknowns, line } = census;
  if (!line || symmetry === false) {
    const blocks = symmetry === false ? 1 : census.blocks;
    return { entries: unknowns ** 2 / blocks, products: unknowns ** 3 / 6 / blocks ** 2 };
  }
  let [entries, products] = [0, 0];
  for (let m = 0; m <= order; m++) {
    let rows = 0;
    for (const [own, count] of ports) rows += count * degreeSize(m, own);
    entries += 3 * rows ** 2;
    products += rows ** 3 / 3;
  }
  return { entries, products };
}

/** The tables of all translations between the ports. Those of the two highest orders are the largest. */
function couplingCost({ ports }: Census): Cost {
  let [bytes, seconds] = [0, 0];
  for (const [first, many] of ports) {
    for (const [second, others] of ports) {
      const pairs = (many * (first === second ? others - 1 : others)) / 2;
      const cost = translationCost(first, second);
      if (pairs > 0) bytes = Math.max(bytes, cost.bytes);
      seconds += pairs * cost.seconds;
    }
  }
  return { bytes, seconds };
}

function denseStage(config: RunConfig, census: Census, columns: number, options: SolverOptions): Stage {
  const { entries, products } = denseSize(census, options);
  const isForced = options.solver === "dense";
  const inverts = isForced && (config.scheme === "inversion" || config.scheme === "stout");
  const coupling = couplingCost(census);
  return {
    name: `the dense matrix of ${census.unknowns} unknowns`,
    remedy: `Lower the multipole order or the number of particles, or ${isForced ? "leave out --solver dense" : "use --solver iterative"}.`,
    bytes: ENTRY_BYTES * entries * (inverts ? 2 : 1) + coupling.bytes,
    seconds:
      PRODUCT_SECONDS * ((inverts ? 6 : 1) * products + entries * columns) +
      ENTRY_SECONDS * entries +
      coupling.seconds,
  };
}

function iterativeStage(config: RunConfig, census: Census, columns: number, options: SolverOptions): Stage {
  const { count, unknowns, order } = census;
  const iterations = ITERATIONS_PER_DIGIT * Math.max(2, -Math.log10(config.solverLimits?.residual ?? 1e-10));
  const batch = Math.min(columns, Math.max(2, Math.min(KRYLOV.columns, KRYLOV.entries / unknowns)));
  const share = options.operator === "pairwise" ? 1 : Math.min(1, FAST_PARTNERS / count);
  const coupling = couplingCost(census);
  const product = (share * coupling.seconds) / (order > KERNEL_ORDER ? 1 : 10);
  return {
    name: `the iterative solve of ${unknowns} unknowns`,
    remedy: "Lower the multipole order or the number of particles.",
    bytes: ENTRY_BYTES * KRYLOV.vectors * unknowns * batch + coupling.bytes,
    seconds: iterations * columns * (product + ENTRY_SECONDS * unknowns),
  };
}

/** The route that the solver is expected to take for this many right-hand sides. */
export function solverStage(
  config: RunConfig,
  census: Census,
  columns: number,
  options: SolverOptions,
): Stage {
  const dense = denseStage(config, census, columns, options);
  const iterative = iterativeStage(config, census, columns, options);
  if (options.solver === "dense") return dense;
  const mayFactorise = options.solver !== "iterative" && denseSize(census, options).entries <= DENSE_ENTRIES;
  return mayFactorise && dense.seconds < iterative.seconds ? dense : iterative;
}
