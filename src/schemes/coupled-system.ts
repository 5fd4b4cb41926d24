import type { Convergence } from "../config/results.js";
import type { SchemeName } from "../config/run-config.js";
import type { DenseTMatrix } from "../config/t-matrix.js";
import { type ComplexMatrix, copyInto, copyOf, zeros } from "../linalg/matrix.js";
import { ORIGIN } from "../math/geometry.js";
import { harmonicCount, modeCount } from "../waves/modes.js";
import { plainSite } from "../waves/site.js";
import { type Cluster, highestOrder } from "./cluster.js";
import { type Coupling, couplingOperator } from "./coupling/operator.js";
import { DENSE_ALGORITHMS } from "./dense/algorithms.js";
import { generalSolver } from "./dense/general.js";
import { collect, columnsOfType, spreadingMatrix } from "./origin.js";
import { Response } from "./response.js";
import type { Solver, SolverContext } from "./solver.js";

/** The multiple-scattering problem of a cluster. Nothing is assembled until something is asked. */
export class CoupledSystem {
  readonly response: Response;
  /** Of the iterative solves so far. */
  convergence?: Convergence;
  private solver?: Solver;
  private coupling?: Coupling;

  constructor(
    private readonly cluster: Cluster,
    private readonly scheme: SchemeName,
    private readonly context: SolverContext,
  ) {
    this.response = new Response(cluster, context.engine.backend);
  }

  private solverFor(_columns: number): Solver {
    const { cluster, response } = this;
    this.solver ??=
      cluster.members.length === 1
        ? { scatter: (incident) => response.apply(incident) }
        : generalSolver(cluster, response, DENSE_ALGORITHMS[this.scheme], this.context.engine.backend);
    return this.solver;
  }

  /**
   * c = G a, for each column of balanced incident waves.
   * @param expectedColumns how many columns this and later calls will bring in all, which decides the solver
   */
  scatter(incident: ComplexMatrix, expectedColumns: number = incident.columns): ComplexMatrix {
    return this.solverFor(expectedColumns).scatter(incident);
  }

  /** e = a + H c */
  excite(incident: ComplexMatrix, scattered: ComplexMatrix): ComplexMatrix {
    this.coupling ??= couplingOperator(this.cluster, this.context);
    const exciting = copyOf(incident);
    this.coupling(exciting, scattered);
    return exciting;
  }

  /** U† G U about the origin. Mackowski's scheme leaves the columns above the scatterers' own order zero. */
  collectiveTMatrix(order: number): DenseTMatrix {
    const { cluster } = this;
    const incidentOrder = this.scheme === "mackowski" ? Math.min(order, highestOrder(cluster)) : order;
    const solver = this.solverFor(modeCount(incidentOrder));
    const columns =
      solver.collective?.(order, incidentOrder) ??
      collect(
        cluster,
        plainSite(ORIGIN, order),
        solver.scatter(spreadingMatrix(cluster, plainSite(ORIGIN, incidentOrder))),
        this.context.engine.backend,
      );
    if (incidentOrder === order) return { structure: "dense", order, matrix: columns };
    const matrix = zeros(modeCount(order), modeCount(order));
    const count = harmonicCount(incidentOrder);
    for (const type of [0, 1])
      copyInto(columnsOfType(matrix, type, count), columnsOfType(columns, type, count));
    return { structure: "dense", order, matrix };
  }
}
