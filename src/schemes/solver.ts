import type { RunConfig } from "../config/run-config.js";
import type { SolverOptions } from "../config/solver-options.js";
import type { TMatrix } from "../config/t-matrix.js";
import type { Engine } from "../linalg/engine.js";
import type { ComplexMatrix } from "../linalg/matrix.js";

export interface SolverContext {
  readonly engine: Engine;
  readonly options: SolverOptions;
  readonly limits?: RunConfig["solverLimits"];
}

/** One way to apply G = (I − TH)⁻¹ T. */
export interface Solver {
  /** The waves that leave the ports, for each column of incident waves. */
  scatter(incident: ComplexMatrix): ComplexMatrix;
  /** U† G U₁, where there is a shorter way than through `scatter`. U₁ is U with its columns cut at `incidentOrder`. */
  collective?(order: number, incidentOrder: number): TMatrix | undefined;
}
