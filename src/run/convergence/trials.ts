import { withOrders } from "../../config/automatic-orders.js";
import type { RunConfig } from "../../config/run-config.js";
import { Job, type JobContext } from "../../observables/job.js";
import { changeBetween, type Probe } from "../../observables/probes/probe.js";
import { standInFor } from "../../observables/probes/stand-in.js";
import { probesOf } from "../../observables/probes/watched.js";
import { mediaAround, type TMatrixSource } from "../../schemes/cluster.js";
import type { Medium } from "../../waves/medium.js";
import { estimateRun, type RunEstimate } from "../limits/estimate.js";
import type { ParticleSource } from "../particle-source.js";

export const highestOf = (orders: Int32Array): number =>
  orders.reduce((most, order) => Math.max(most, order), 0);

export interface Trial {
  readonly orders: Int32Array;
  readonly probes: readonly Probe[];
}

/** Solves the stand-in of one job at any orders. */
export class Trials {
  readonly media: readonly Medium[];
  private readonly standIn: RunConfig;

  constructor(
    readonly config: RunConfig,
    readonly source: ParticleSource,
    readonly context: JobContext,
  ) {
    this.media = mediaAround(config, config.wavelengths[0]);
    this.standIn = standInFor(config);
  }

  configAt(orders: Int32Array): RunConfig {
    return withOrders(this.standIn, { orders, collectiveOrder: highestOf(orders) });
  }

  cost(orders: Int32Array): RunEstimate {
    return estimateRun(this.configAt(orders), this.context.options);
  }

  /** The orders, cut where a T-matrix is known to end. Nothing is computed. */
  withinKnownEnds(wanted: Int32Array): Int32Array {
    return wanted.map((order, j) =>
      Math.min(order, this.source.endOf(this.config.scatterers[j], this.media[j])),
    );
  }

  /** The same, once the shapes have been computed as far towards them as they go. */
  withinReach(wanted: Int32Array): Int32Array {
    const possible = this.withinKnownEnds(wanted);
    for (const [j, scatterer] of this.config.scatterers.entries()) {
      if (this.config.particles[scatterer.particle].kind === "shape")
        this.source.tMatrixOf({ ...scatterer, order: possible[j] }, this.media[j]);
    }
    return this.withinKnownEnds(wanted);
  }

  jobAt(orders: Int32Array, tMatrixOf: TMatrixSource = this.source.tMatrixOf): Job {
    return new Job(this.configAt(orders), { ...this.context, tMatrixOf, warn: () => {} });
  }

  run(orders: Int32Array, tMatrixOf?: TMatrixSource): Trial {
    return { orders, probes: probesOf(this.jobAt(orders, tMatrixOf)) };
  }

  /** The error that the shapes' own T-matrices leave in the results of a trial. */
  shapeError({ orders, probes }: Trial): number {
    const lag = Math.max(0, ...this.source.shapes().map(({ coarser }) => coarser?.lag ?? 0));
    if (lag === 0) return this.source.worstError();
    const change = changeBetween(this.run(orders, this.source.coarserTMatrixOf).probes, probes);
    return Math.max(this.source.worstError(), lag * change);
  }
}
