import { Refusal } from "../config/diagnostic.js";
import type { Convergence } from "../config/results.js";
import type { SchemeName } from "../config/run-config.js";
import { type ComplexMatrix, copyOf } from "../linalg/matrix.js";
import { modeCount } from "../waves/modes.js";
import type { OrientedTMatrix } from "../waves/t-matrix.js";
import { type Cluster, highestOrder } from "./cluster.js";
import { type Coupling, couplingOperator } from "./coupling/operator.js";
import { algorithmFor, type DensePlan, denseSeconds, NEGLIGIBLE_SECONDS, planDense } from "./dense/plan.js";
import { iterativeSeconds, iterativeSolver, usualIterations } from "./iterative/solver.js";
import { collectiveTMatrix } from "./origin.js";
import { Response } from "./response.js";
import type { Solver, SolverContext } from "./solver.js";
import { TurnedCluster } from "./symmetry/turned-cluster.js";

/** The most entries (of 16 bytes) that a dense solve may hold unless it is forced. */
const DENSE_ENTRIES = 4e8;

/**
 * Seconds, in all the iterations of a column, for an entry of what the surroundings add to H. A lattice counts for more:
 * its resonances are sharp, and slow an iteration down.
 */
const ADDED_ENTRY_SECONDS = { layers: 1e-7, lattice: 5e-7 };

/** A lone particle's coupling to its own reflection keeps m, and costs next to nothing. */
function addedSeconds({ environment, size }: Cluster, columns: number): number {
  if (!environment) return 0;
  if (environment.lattice) return ADDED_ENTRY_SECONDS.lattice * columns * size ** 2;
  return ADDED_ENTRY_SECONDS.layers * columns * size ** 2 * (1 - 1 / environment.anchors.length);
}

/** A resonant cluster may need many times the usual iterations. They are given up at this multiple of the dense time. */
const PATIENCE = 2;

/** A solver, with the axes in which it works. */
interface Route {
  readonly axes: TurnedCluster;
  readonly solver: Solver;
}

/** The multiple-scattering problem of a cluster. It is solved by the route of least estimated cost, when first asked. */
export class CoupledSystem {
  readonly response: Response;
  /** Of the iterative solves so far. */
  convergence?: Convergence;
  private plan?: DensePlan;
  private dense?: Route;
  private iterative?: Route;
  private coupling?: Coupling;
  /** The estimated seconds already spent on iterating, which a factorisation would have saved. */
  private iterated = 0;
  private affordableIterations = Infinity;

  constructor(
    private readonly cluster: Cluster,
    private readonly scheme: SchemeName,
    private readonly context: SolverContext,
  ) {
    this.response = new Response(cluster, context.engine.backend);
  }

  /**
   * c = G a, for each column of balanced incident waves.
   * @param expectedColumns how many columns this and later calls will bring in all, which decides the solver
   */
  scatter(incident: ComplexMatrix, expectedColumns: number = incident.columns): ComplexMatrix {
    return this.solve(expectedColumns, ({ axes, solver }) =>
      axes.leave(solver.scatter(axes.enter(incident))),
    );
  }

  /** e = a + H c */
  excite(incident: ComplexMatrix, scattered: ComplexMatrix): ComplexMatrix {
    const exciting = copyOf(incident);
    this.operator()(exciting, scattered);
    return exciting;
  }

  /** U† G U about the origin. Mackowski's scheme leaves the columns above the scatterers' own order zero. */
  collectiveTMatrix(order: number): OrientedTMatrix {
    const incidentOrder = this.scheme === "mackowski" ? Math.min(order, highestOrder(this.cluster)) : order;
    return this.solve(modeCount(incidentOrder), ({ axes, solver }) => ({
      tMatrix: collectiveTMatrix(axes.cluster, solver, [order, incidentOrder], this.context.engine.backend),
      orientation: axes.frame,
    }));
  }

  private operator(): Coupling {
    if (this.coupling) return this.coupling;
    const { added } = this.cluster;
    const direct = couplingOperator(this.cluster, this.context);
    this.coupling = !added
      ? direct
      : (to, from) => {
          direct(to, from);
          added.addTo(to, from);
        };
    return this.coupling;
  }

  private solve<Answer>(columns: number, use: (route: Route) => Answer): Answer {
    const { cluster, context } = this;
    if (this.dense) return use(this.dense);
    if (cluster.members.length === 1 && !cluster.added)
      return use(this.inOwnAxes({ scatter: (incident) => this.response.apply(incident) }));
    if (context.options.solver === "iterative") return use(this.iterativeRoute());
    this.plan ??= planDense(cluster, this.response, context);
    if (context.options.solver === "dense") return use(this.denseRoute(this.plan));
    if (this.plan.entries > DENSE_ENTRIES) return use(this.iterativeRoute());

    const seconds = denseSeconds(this.plan, columns, context);
    if (seconds < NEGLIGIBLE_SECONDS) return use(this.denseRoute(this.plan));
    const usual = iterativeSeconds(cluster, columns, context) + addedSeconds(cluster, columns);
    this.iterated += usual;
    if (seconds < this.iterated) return use(this.denseRoute(this.plan));
    this.affordableIterations = Math.ceil((PATIENCE * usualIterations(cluster, context) * seconds) / usual);
    try {
      return use(this.iterativeRoute());
    } catch (error) {
      if (!(error instanceof Refusal) || error.diagnostics[0].code !== "solver-not-converged") throw error;
      return use(this.denseRoute(this.plan));
    }
  }

  private inOwnAxes(solver: Solver): Route {
    return { axes: new TurnedCluster(this.cluster, [0, 0, 0]), solver };
  }

  private denseRoute(plan: DensePlan): Route {
    const axes = new TurnedCluster(this.cluster, plan.frame);
    this.dense = { axes, solver: plan.build(axes.cluster, algorithmFor(this.scheme, plan, this.context)) };
    return this.dense;
  }

  private iterativeRoute(): Route {
    const report = ({ iterations, residual }: Convergence): void => {
      this.convergence = {
        iterations: Math.max(iterations, this.convergence?.iterations ?? 0),
        residual: Math.max(residual, this.convergence?.residual ?? 0),
      };
    };
    this.iterative ??= this.inOwnAxes(
      iterativeSolver(
        this.cluster,
        this.response,
        this.operator(),
        this.context,
        report,
        () => this.affordableIterations,
      ),
    );
    return this.iterative;
  }
}
