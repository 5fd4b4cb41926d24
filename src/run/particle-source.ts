import { type Diagnostic, Refusal } from "../config/diagnostic.js";
import type { Scatterer, ShapedParticle } from "../config/particle.js";
import type { ParticleAccuracy } from "../config/results.js";
import type { RunConfig } from "../config/run-config.js";
import type { JobContext } from "../observables/job.js";
import { lastFilledOrder, lastRepresentableOrder } from "../particles/last-order.js";
import { type ShapedTMatrix, shapedTMatrix } from "../particles/shaped-particle.js";
import type { TMatrixSource } from "../schemes/cluster.js";
import type { Medium } from "../waves/medium.js";
import { openTMatrixCache } from "./t-matrix-cache.js";

/** The best T-matrix so far of one shape in one medium. */
interface Computed extends ShapedTMatrix {
  readonly particle: number;
  readonly warnings: readonly Diagnostic[];
  /** No higher order can be had. */
  readonly isFinal: boolean;
}

/** A higher order is not taken at the price of a warning and of this many times the error. */
const TOLERATED_LOSS = 2;

const keyOf = ({ particle }: Scatterer, medium: Medium): string => `${particle} ${medium.index.re}`;

/** Whether only plane waves or a beam reach the one scatterer, and only its far field is asked for. */
export function isIsolated({ scatterers, surroundings, requests }: RunConfig): boolean {
  return scatterers.length === 1 && !surroundings && !requests.nearField && !requests.decayRates;
}

/** The T-matrices of a job's imported and shaped particles. A shape is computed anew when a higher order is asked of it. */
export class ParticleSource {
  /** Rises whenever the T-matrix of a shape is replaced. */
  revision = 0;
  private readonly computed = new Map<string, Computed>();
  private readonly ends = new Map<string, number>();

  constructor(
    private readonly config: RunConfig,
    private readonly context: Pick<JobContext, "engine" | "options">,
  ) {}

  readonly tMatrixOf: TMatrixSource = (scatterer, medium) => this.entryFor(scatterer, medium).tMatrix;

  /** The same, but each shape is as it was one step before its final one. */
  readonly coarserTMatrixOf: TMatrixSource = (scatterer, medium) => {
    const { tMatrix, coarser } = this.entryFor(scatterer, medium);
    return coarser?.tMatrix ?? tMatrix;
  };

  /** Of the shapes that have been computed. */
  shapes(): Computed[] {
    return [...this.computed.values()];
  }

  /** The largest error of any shape alone. */
  worstError(): number {
    return this.shapes().reduce((worst, { error }) => Math.max(worst, error), 0);
  }

  /** The order beyond which a scatterer is known to have no T-matrix, or one of zeros. */
  endOf(scatterer: Scatterer, medium: Medium): number {
    const particle = this.config.particles[scatterer.particle];
    if (particle.kind === "sphere") return Infinity;
    const key = keyOf(scatterer, medium);
    const end =
      this.ends.get(key) ??
      (particle.kind === "imported"
        ? lastFilledOrder(particle.tMatrices[0])
        : lastRepresentableOrder(medium, scatterer.radius));
    this.ends.set(key, end);
    const known = this.computed.get(key);
    return known?.isFinal ? Math.min(end, known.tMatrix.order) : end;
  }

  accuracy(): ParticleAccuracy[] {
    return this.shapes().map(({ particle, method, error }) => ({ particle, method, error }));
  }

  private entryFor(scatterer: Scatterer, medium: Medium): Pick<Computed, "tMatrix" | "coarser"> {
    const particle = this.config.particles[scatterer.particle];
    if (particle.kind === "imported") return { tMatrix: particle.tMatrices[0] };
    if (particle.kind === "sphere") throw new Error("A sphere's T-matrix depends on the medium around it.");
    if (medium.index.im !== 0) {
      throw new Refusal({
        code: "unsupported-material",
        cause: `This particle lies in a layer or a sphere that absorbs at ${this.config.wavelengths[0]} nm, where only spheres have a T-matrix.`,
        remedy: "Give what is around it a real permittivity, or make the particle a sphere.",
        location: scatterer.location,
      });
    }
    const key = keyOf(scatterer, medium);
    const known = this.computed.get(key);
    if (known && (known.isFinal || known.tMatrix.order >= scatterer.order)) return known;
    const entry = known
      ? this.raise(known, particle, scatterer, medium)
      : this.compute(particle, scatterer, medium);
    this.computed.set(key, entry);
    if (known && entry.tMatrix !== known.tMatrix) this.revision++;
    return entry;
  }

  private raise(known: Computed, particle: ShapedParticle, scatterer: Scatterer, medium: Medium): Computed {
    try {
      const higher = this.compute(particle, scatterer, medium, known.method !== "imbedding");
      const isWorse = higher.warnings.length > 0 && higher.error > TOLERATED_LOSS * known.error;
      if (!isWorse && higher.tMatrix.order > known.tMatrix.order) return higher;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
    return { ...known, isFinal: true };
  }

  private compute(
    particle: ShapedParticle,
    scatterer: Scatterer,
    medium: Medium,
    withoutFallback?: boolean,
  ): Computed {
    const { scatterers, orderTolerance, requests, wavelengths } = this.config;
    const { engine, options } = this.context;
    const isAutomatic = orderTolerance !== undefined;
    const isolated = isIsolated(this.config);
    const given = isAutomatic ? [] : scatterers.filter((other) => other.particle === scatterer.particle);
    const asked = given.reduce((most, other) => Math.max(most, other.order), scatterer.order);
    // With nothing near it, a shape needs no more orders than it has by itself.
    const order = isAutomatic && isolated ? Infinity : asked;
    const optics = {
      wavelength: wavelengths[0],
      hostIndex: medium.index.re,
      outputOrder: Number.isFinite(order) ? order : undefined,
      // What is not asked for is left out, and so out of the key of the cache.
      isRising: (!isolated && (isAutomatic || requests.decayRates !== undefined)) || undefined,
      withCoarser: !isolated || isAutomatic || undefined,
      withoutFallback,
    };
    const warnings: Diagnostic[] = [];
    const cache = options.cacheFolder === undefined ? undefined : openTMatrixCache(options.cacheFolder);
    const result = shapedTMatrix(particle, optics, {
      engine,
      warn: (warning) => warnings.push(warning),
      cache,
    });
    return { ...result, particle: scatterer.particle, warnings, isFinal: result.tMatrix.order < order };
  }
}
