import type { Engine, Task } from "../../linalg/engine.js";
import type { ComplexMatrix } from "../../linalg/matrix.js";
import { Admittance } from "./admittance.js";
import { classHarmonics } from "./harmonics.js";
import { tMatrixOf } from "./outer-boundary.js";
import { type ShellMaterial, ShellPermittivity, type Substance } from "./shell-permittivity.js";
import type { SphereGrid } from "./sphere-grid.js";
import { type SymmetryClass, wavesOf } from "./symmetry.js";

/** A body cut into shells: what every symmetry class needs of it. */
export interface Layering {
  readonly grid: SphereGrid;
  readonly substance: Substance;
  readonly shells: readonly (ShellMaterial & { readonly order: number })[];
  /** One more than there are shells. */
  readonly gaps: readonly Float64Array[];
  readonly outerSize: number;
  /** The T-matrix is cut here. */
  readonly keptOrder: number;
}

export interface March {
  readonly layering: Layering;
  readonly symmetryClass: SymmetryClass;
}

/** The matrices of a run of shells that share an order. */
interface Stage {
  readonly order: number;
  readonly admittance: Admittance;
  readonly permittivity: ShellPermittivity;
}

/** Grows the body shell by shell, and returns the T-matrix of the class's waves. */
function march({ layering, symmetryClass }: March, { backend }: Engine): ComplexMatrix {
  const { grid, substance, shells, gaps } = layering;
  const harmonicsTo = classHarmonics(grid.symmetry, symmetryClass, grid.angles, grid.order);
  let stage: Stage | undefined;
  const stageFor = (order: number, gap: Float64Array): Stage => {
    if (stage?.order === order) return stage;
    const harmonics = harmonicsTo(order);
    const waves = wavesOf(grid.symmetry, symmetryClass, order);
    const admittance = new Admittance(backend, waves, harmonics.scalar.table.columns, substance.width);
    admittance.inherit(stage?.admittance, stage?.order ?? 0, gap);
    const permittivity = new ShellPermittivity(backend, grid, harmonics, substance);
    return { order, admittance, permittivity };
  };
  for (const [k, shell] of shells.entries()) {
    if (shell.order < symmetryClass.residue) continue;
    stage = stageFor(shell.order, gaps[k]);
    const { admittance, permittivity } = stage;
    admittance.crossShell(gaps[k], (action) => permittivity.subtractFrom(action, shell));
    admittance.crossGap(gaps[k + 1]);
  }
  const { admittance } = stageFor(grid.order, gaps[shells.length]);
  return tMatrixOf(backend, admittance, layering.outerSize, layering.keptOrder);
}

export const marchTask: Task<March, ComplexMatrix> = { name: "particles/imbedding/march", run: march };
