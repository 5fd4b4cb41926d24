// What passes between the calling thread and its workers. Messages go by port, and are announced in `signals`,
// because neither side returns to its event loop.
import type { MessagePort } from "node:worker_threads";
import { type Diagnostic, Refusal } from "../../config/diagnostic.js";
import { SingularMatrixError } from "../../linalg/backend.js";
import type { BackendName } from "../backend-choice.js";

/** Places in `signals`: two counters of messages, then a flag for each worker that has started. */
export const OFFERS = 0;
export const REPLIES = 1;
export const STARTED = 2;

export interface WorkerSetup {
  readonly port: MessagePort;
  readonly signals: Int32Array;
  /** See `whileLoading`. */
  readonly gate: Int32Array;
  readonly index: number;
  readonly backend: BackendName;
}

/** Inputs offered to all threads. Whichever is free claims the next. */
export interface Offer {
  readonly id: number;
  readonly task: string;
  readonly inputs: readonly unknown[];
  /** One shared counter. */
  readonly claims: Int32Array;
}

/** An exception as plain data: copying between threads would lose its class. */
export interface Failure {
  readonly name: string;
  readonly message: string;
  readonly stack?: string;
  readonly diagnostics?: readonly Diagnostic[];
}

export interface Reply {
  readonly id: number;
  readonly index: number;
  readonly output?: unknown;
  readonly failure?: Failure;
}

/** What ended a worker outside any task. */
export interface LastWords {
  readonly fatal: Failure;
}

export function unclaimed({ inputs, claims }: Offer): number {
  return Math.max(0, inputs.length - Atomics.load(claims, 0));
}

/** The index of an input that is now this thread's to run, if any was left. */
export function claim(offer: Offer): number | undefined {
  if (unclaimed(offer) === 0) return undefined;
  const index = Atomics.add(offer.claims, 0, 1);
  return index < offer.inputs.length ? index : undefined;
}

export function announce(signals: Int32Array, counter: number): void {
  Atomics.add(signals, counter, 1);
  Atomics.notify(signals, counter);
}

export function toFailure(error: unknown): Failure {
  if (!(error instanceof Error)) return { name: "Error", message: String(error) };
  const { name, message, stack } = error;
  return { name, message, stack, diagnostics: error instanceof Refusal ? error.diagnostics : undefined };
}

export function fromFailure({ name, message, stack, diagnostics }: Failure): Error {
  if (diagnostics) return new Refusal(...diagnostics);
  const Kind = [SingularMatrixError, RangeError, TypeError].find((kind) => new kind().name === name) ?? Error;
  return Object.assign(new Kind(message), { name, stack });
}
