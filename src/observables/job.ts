import type { Warn } from "../config/diagnostic.js";
import { LINEAR_X, LINEAR_Y } from "../config/polarisations.js";
import type { Incidence, Polarisation, RunConfig } from "../config/run-config.js";
import type { TMatrix } from "../config/t-matrix.js";
import type { Engine } from "../linalg/engine.js";
import { block, type ComplexMatrix, copyInto, copyOf, zeros } from "../linalg/matrix.js";
import { ONE, ZERO } from "../math/complex.js";
import { type EulerAngles, length, ORIGIN, type Vector3 } from "../math/geometry.js";
import { diagonal2 } from "../math/matrix2.js";
import { powerOfTwo } from "../math/power-of-two.js";
import { mediumAt } from "../particles/mie/region.js";
import type { RegionField } from "../particles/mie/sphere.js";
import {
  type Body,
  buildCluster,
  type Cluster,
  highestOrder,
  type Member,
  portsOf,
  rowsOf,
  type TMatrixSource,
} from "../schemes/cluster.js";
import { CoupledSystem } from "../schemes/coupled-system.js";
import { Illumination } from "../schemes/illumination.js";
import { spread } from "../schemes/origin.js";
import type { SolverContext } from "../schemes/solver.js";
import { type Medium, realWavenumber } from "../waves/medium.js";
import { ELECTRIC, MAGNETIC } from "../waves/modes.js";
import { divideByBalance, plainSite, weighOrders } from "../waves/site.js";
import { inOuterAxes, type OrientedTMatrix } from "../waves/t-matrix.js";
import { cutTMatrix, isSelected, selectMultipoles, unbalanceTMatrix } from "../waves/t-matrix-edits.js";

export interface JobContext extends SolverContext {
  readonly warn: Warn;
  readonly tMatrixOf: TMatrixSource;
}

/** A function that is called at most once. */
function once<Value>(compute: () => Value): () => Value {
  let kept: { value: Value } | undefined;
  return () => {
    kept ??= { value: compute() };
    return kept.value;
  };
}

/**
 * The problem of a configuration with one wavelength. Each part is computed when an observable first asks for it. Vectors of coefficients
 * are in balance (see `Cluster`), with a column for each illumination.
 */
export class Job {
  readonly wavelength: number;
  readonly engine: Engine;
  /** The host. */
  readonly medium: Medium;
  /** The real part of the host's wavenumber. */
  readonly wavenumber: number;
  private readonly interiors = new Map<Body, RegionField[]>();
  /** Two polarisations give all others, so no more are solved for. */
  private readonly solvedPolarisations: readonly Polarisation[];
  private started?: CoupledSystem;

  constructor(
    readonly config: RunConfig,
    readonly context: JobContext,
  ) {
    this.wavelength = config.wavelengths[0];
    this.engine = context.engine;
    this.medium = mediumAt(config.host, this.wavelength);
    this.wavenumber = realWavenumber(this.medium);
    const combined = (config.polarisations.length > 2 || config.surroundings) && !config.knownCoefficients;
    this.solvedPolarisations = combined ? [LINEAR_X, LINEAR_Y] : config.polarisations;
  }

  readonly cluster: () => Cluster = once(() =>
    buildCluster(this.config, this.wavelength, this.context.tMatrixOf),
  );

  /** That of a lattice holds for the first incidence alone. */
  system(): CoupledSystem {
    this.started ??= this.systemFor(this.config.incidences[0]);
    return this.started;
  }

  private systemFor(incidence: Incidence): CoupledSystem {
    const cluster = this.cluster();
    const added = cluster.environment?.coupling(incidence, this.engine.backend);
    return new CoupledSystem(added ? { ...cluster, added } : cluster, this.config.scheme, this.context);
  }

  convergence(): CoupledSystem["convergence"] {
    return this.started?.convergence;
  }

  illumination(): Illumination {
    return new Illumination(this.config, this.config.polarisations, this.medium);
  }

  /** The order of expansions about the origin. */
  collectiveOrder(): number {
    const { collectiveOrder } = this.config;
    return Number.isFinite(collectiveOrder) ? collectiveOrder : highestOrder(this.cluster());
  }

  /** a: the incident waves about each port. */
  readonly incident: () => ComplexMatrix = once(() => this.incidentIn(this.config.polarisations));

  private incidentIn(polarisations: readonly Polarisation[]): ComplexMatrix {
    const { config, medium, engine } = this;
    const { domains, size, environment } = this.cluster();
    if (environment) return environment.incident(environment.anchors, size, config.incidences, polarisations);
    return new Illumination(config, polarisations, medium).atPorts(domains[0].ports, size, engine);
  }

  /** The waves that drive the solved polarisations. Mackowski's scheme first cuts them about the origin. */
  private readonly driving = once((): ComplexMatrix => {
    const cluster = this.cluster();
    const { backend } = this.engine;
    if (this.config.scheme !== "mackowski" || this.centred() || cluster.environment)
      return this.incidentIn(this.solvedPolarisations);
    const illumination = new Illumination(this.config, this.solvedPolarisations, this.medium);
    const origin = plainSite(ORIGIN, highestOrder(cluster));
    const driving = zeros(cluster.size, illumination.columns);
    spread(cluster, origin, illumination.about(origin, backend), driving, backend);
    return driving;
  });

  /** Each incidence on a lattice has a system of its own, which is dropped once it has given all that is needed. */
  private readonly byIncidence = once((): { solved: ComplexMatrix; exciting: ComplexMatrix } | undefined => {
    const { incidences, surroundings } = this.config;
    if (!surroundings?.lattice || incidences.length === 1) return undefined;
    const driving = this.driving();
    const [solved, exciting] = [copyOf(driving), copyOf(driving)];
    for (const [i, incidence] of incidences.entries()) {
      const [a, c, e] = [driving, solved, exciting].map((all) => block(all, 0, 2 * i, all.rows, 2));
      const system = i === 0 ? this.system() : this.systemFor(incidence);
      system.convergence = this.convergence();
      copyInto(c, system.scatter(copyOf(a)));
      copyInto(e, system.excite(copyOf(a), copyOf(c)));
      this.system().convergence = system.convergence;
    }
    return { solved, exciting };
  });

  /** c for the polarisations that are solved for. Within layers or a lattice these are always LINEAR_X and LINEAR_Y. */
  readonly solved: () => ComplexMatrix = once(() => {
    const { knownCoefficients } = this.config;
    if (!knownCoefficients) return this.byIncidence()?.solved ?? this.system().scatter(this.driving());
    const scattered = copyOf(knownCoefficients);
    for (const port of portsOf(this.cluster()))
      weighOrders(rowsOf(scattered, port), port.order, (n) => powerOfTwo(port.exponents[n]));
    return scattered;
  });

  /** c: the waves that leave each port. */
  readonly scattered: () => ComplexMatrix = once(() => this.combine(this.solved()));

  /** e: the waves that arrive at each port. */
  readonly exciting: () => ComplexMatrix = once(() =>
    this.combine(this.byIncidence()?.exciting ?? this.system().excite(this.driving(), this.solved())),
  );

  private combine(solved: ComplexMatrix): ComplexMatrix {
    const { polarisations, incidences } = this.config;
    if (this.solvedPolarisations === polarisations) return solved;
    const count = polarisations.length;
    const weights = zeros(2, count);
    weights.data.set(polarisations.flatMap(([x, y]) => [x.re, x.im, y.re, y.im]));
    const all = zeros(solved.rows, incidences.length * count);
    for (let i = 0; i < incidences.length; i++) {
      this.engine.backend.multiply(
        block(all, 0, i * count, all.rows, count),
        block(solved, 0, 2 * i, all.rows, 2),
        weights,
      );
    }
    return all;
  }

  /** The same system, which is not factorised again, under one incidence that stands for all. It must have no lattice. */
  inObliqueLight(): Job {
    const incidences: Incidence[] = [{ angles: [0.6, 1, 0], weight: 1 }];
    const other = new Job(
      { ...this.config, incidences, polarisations: [LINEAR_X, LINEAR_Y], scheme: "inversion" },
      this.context,
    );
    other.started = this.system();
    return Object.assign(other, { cluster: this.cluster });
  }

  /** A view of this job whose waves are edited, and which gives no warnings. */
  withWaves(edit: (waves: ComplexMatrix) => ComplexMatrix): Job {
    return Object.assign(Object.create(this), {
      context: { ...this.context, warn: (): void => {} },
      scattered: once(() => edit(this.scattered())),
      exciting: once(() => edit(this.exciting())),
    });
  }

  /** A copy of waves that leave the ports, without the balance. */
  unbalanced(scattered: ComplexMatrix): ComplexMatrix {
    const plain = copyOf(scattered);
    for (const port of portsOf(this.cluster())) divideByBalance(rowsOf(plain, port), port);
    return plain;
  }

  /** The only scatterer, if there is but one, with its T-matrix in its own axes and without the balance. */
  readonly lone: () => { tMatrix: TMatrix; position: Vector3; orientation: EulerAngles } | undefined = once(
    () => {
      if (this.config.scatterers.length > 1 || this.config.surroundings) return undefined;
      const [{ body, scatterer }] = this.cluster().members;
      const particle = this.config.particles[scatterer.particle];
      // An imported matrix may be large, and is at hand without the balance.
      const tMatrix =
        particle.kind === "imported"
          ? selectMultipoles(
              cutTMatrix(this.context.tMatrixOf(scatterer, this.medium), body.response.order),
              scatterer.selection,
            )
          : unbalanceTMatrix(body.response, body.exponents);
      return { tMatrix, position: scatterer.position, orientation: scatterer.orientation ?? [0, 0, 0] };
    },
  );

  /** Whether the cluster is one scatterer at the origin of a uniform host. */
  centred(): boolean {
    const { scatterers, surroundings } = this.config;
    return !surroundings && scatterers.length === 1 && length(scatterers[0].position) === 0;
  }

  /** The T-matrix of the whole cluster about the origin, in the axes in which it has most structure. */
  readonly orientedTMatrix: () => OrientedTMatrix = once(() => {
    const lone = this.centred() ? this.lone() : undefined;
    const order = this.collectiveOrder();
    if (lone) return { tMatrix: cutTMatrix(lone.tMatrix, order), orientation: lone.orientation };
    return this.system().collectiveTMatrix(order);
  });

  /** For results that no rotation changes. */
  unorientedTMatrix(): TMatrix {
    return this.orientedTMatrix().tMatrix;
  }

  /** The same in the axes of the run. */
  readonly collectiveTMatrix: () => TMatrix = once(() => inOuterAxes(this.orientedTMatrix()));

  /** The regions of a sphere, from the core outward; none for another particle. Waves that are not selected stay out. */
  interior({ body, scatterer: { selection = [] } }: Member): readonly RegionField[] {
    const kept = (type: number, n: number): typeof ONE =>
      isSelected(selection, { type, n }, { type, n }) ? ONE : ZERO;
    const regions =
      this.interiors.get(body) ??
      body.sphere?.interior((n) => diagonal2(kept(MAGNETIC, n), kept(ELECTRIC, n))) ??
      [];
    this.interiors.set(body, regions);
    return regions;
  }
}
