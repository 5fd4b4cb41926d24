import type { Engine } from "../../linalg/engine.js";
import type { ComplexMatrix } from "../../linalg/matrix.js";
import type { Body } from "./body.js";
import { extrapolated } from "./extrapolation.js";
import { type Layering, marchTask } from "./march.js";
import { fillingSpectra, mergedSpectra, normalSpectra } from "./shell-spectra.js";
import { coarseShells, halved, type Shell } from "./shells.js";
import { type Spectrum, sphereGrid } from "./sphere-grid.js";
import { type Symmetry, type SymmetryClass, symmetryClasses } from "./symmetry.js";
import { gapTables } from "./transfers.js";

/** A T-matrix on real harmonics, as one block for each symmetry class. */
export interface ClassTMatrix {
  readonly symmetry: Symmetry;
  readonly order: number;
  readonly classes: readonly SymmetryClass[];
  readonly blocks: readonly ComplexMatrix[];
}

/** How finely one pass resolves a body. */
export interface Resolution {
  readonly order: number;
  /** Multiplies the number of shells. */
  readonly density: number;
  /** The T-matrix is cut at this order. */
  readonly keptOrder: number;
}

/** The body in shells, and in shells of half the thickness. */
function layerings(body: Body, { order, density, keptOrder }: Resolution): Layering[] {
  const grid = sphereGrid(body.symmetry, order);
  const coarse = coarseShells(body, order, density);
  const fine = halved(coarse);
  const normals = normalSpectra(body, grid, coarse);
  const fillings = body.regions.map(({ solid }) =>
    fine.length > 0 ? fillingSpectra(body, solid, grid, fine) : [],
  );
  const layering = (shells: readonly Shell[], spectra: readonly Spectrum[][], split: number): Layering => ({
    grid,
    substance: {
      permittivities: body.regions.map((region) => region.permittivity),
      width: body.width,
      form: body.form,
    },
    shells: shells.map((shell, k) => ({
      order: shell.order,
      fillings: spectra.map((region) => region[k]),
      normals: normals[Math.floor(k / split)],
    })),
    gaps: gapTables(body, shells, order),
    outerSize: body.outerSize,
    keptOrder,
  });
  const merged = fillings.map((spectra) => mergedSpectra(grid, spectra));
  return [layering(fine, fillings, 2), layering(coarse, merged, 1)];
}

/** The T-matrix at one order: extrapolated to shells of no thickness, and as the thinner shells gave it. */
export function imbeddingPass(
  body: Body,
  resolution: Resolution,
  engine: Engine,
): { limit: ClassTMatrix; fine: ClassTMatrix } {
  const { symmetry } = body;
  const order = resolution.keptOrder;
  const classes = symmetryClasses(symmetry, order);
  const marches = layerings(body, resolution).flatMap((layering) =>
    classes.map((symmetryClass) => ({ layering, symmetryClass })),
  );
  const results = engine.team.map(marchTask, marches);
  const fine = results.slice(0, classes.length);
  const blocks = fine.map((block, i) => extrapolated(engine.backend, block, results[classes.length + i]));
  return { limit: { symmetry, order, classes, blocks }, fine: { symmetry, order, classes, blocks: fine } };
}
