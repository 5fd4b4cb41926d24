import type { Diagnostic } from "../../config/diagnostic.js";
import type { RunConfig } from "../../config/run-config.js";
import { describeError, describeScatterer } from "../../observables/checks/wording.js";
import { changeBetween } from "../../observables/probes/probe.js";
import { isIsolated } from "../particle-source.js";
import type { Found } from "./search.js";
import { remainderAfter } from "./series-error.js";
import type { Trials } from "./trials.js";

/** Two orders at a time, since a particle with a centre of symmetry may have nothing in every other. */
const STEP = 2;

/** What is known of the scatterers whose T-matrices ended before the search did. */
export interface Ended {
  /** The first of them. */
  readonly scatterer: number;
  /** What their last orders did to the results. */
  readonly change: number;
  readonly error: number;
}

/** Raising an order that cannot rise changes nothing, and so proves nothing. Such orders are lowered instead. */
export function judgeEnded(trials: Trials, { trial, wanted }: Found): Ended | undefined {
  const { config } = trials;
  const hasEnded = (j: number): boolean => trial.orders[j] < wanted[j];
  const scatterer = config.scatterers.findIndex((_, j) => hasEnded(j));
  // A shape with nothing near it is given whole, and its own error holds the orders that it leaves out.
  const isWhole = isIsolated(config) && config.particles[config.scatterers[0].particle].kind === "shape";
  if (scatterer < 0 || isWhole) return undefined;
  const lowered = (by: number): Int32Array =>
    trial.orders.map((order, j) => (hasEnded(j) ? Math.max(1, order - by) : order));
  const dipole = trial.orders.findIndex((order, j) => order === 1 && hasEnded(j));
  if (dipole >= 0) return { scatterer: dipole, change: Infinity, error: Infinity };
  const [lower, lowest] = [STEP, 2 * STEP].map((by) => trials.run(lowered(by)).probes);
  const [before, change] = [changeBetween(lowest, lower), changeBetween(lower, trial.probes)];
  return { scatterer, change, error: before > 0 ? remainderAfter(before, change) : change };
}

const NO_CLAIM = "so no error can be stated";

export function endedWarning(config: RunConfig, { scatterer, change }: Ended, order: number): Diagnostic {
  const { scatterers, particles } = config;
  const isFile = particles[scatterers[scatterer].particle].kind === "imported";
  const effect = Number.isFinite(change)
    ? `Its last orders still change the results by ${describeError(change)}`
    : "Nothing tells what higher orders would add";
  return {
    code: "order-cannot-be-raised",
    cause: `The T-matrix of ${describeScatterer(scatterers, scatterer)} ${isFile ? "ends in its file at" : "cannot be computed beyond"} order ${order}. ${effect}, ${NO_CLAIM}.`,
    remedy: isFile
      ? "Write the file with more orders (a dump has those of a fixed MultipoleCutoff), or describe the particle under Shapes. If that change is small enough, ask for a coarser tolerance."
      : "Move whatever is closest to it further away, or try another method=. If that change is small enough, ask for a coarser tolerance.",
  };
}

export function unaffordableWarning({ scatterers }: RunConfig, scatterer: number, order: number): Diagnostic {
  return {
    code: "order-cannot-be-raised",
    cause: `Something small lies so close to the surface of ${describeScatterer(scatterers, scatterer)} that it needs an order above ${order}. That would cost too much, ${NO_CLAIM}.`,
    remedy: "Move it further from that surface, or give the orders yourself and compare the results.",
  };
}
