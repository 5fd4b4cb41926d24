import { createRequire } from "node:module";
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import { Refusal } from "../../config/diagnostic.js";
import type { BackendName } from "../backend-choice.js";
import { prepareBlasEnvironment } from "../blas-environment.js";
import { addressLimit, roomForThreads, workerLimits } from "./address-limit.js";
import { closeGate, createGate } from "./loading-gate.js";
import { fromParcel, toParcel } from "./long-views.js";
import {
  announce,
  fromFailure,
  type LastWords,
  OFFERS,
  type Offer,
  REPLIES,
  type Reply,
  STARTED,
  unclaimed,
  type WorkerSetup,
} from "./protocol.js";
import { saveRequests } from "./save-requests.js";

/** How long the caller sleeps before it looks whether the workers still live. */
const PATIENCE_MS = 250;

export type Outcome = { readonly output: unknown } | { readonly error: unknown };

/** The caller's record of an offer. */
export interface Batch {
  readonly offer: Offer;
  /** By input index, until they are read. */
  readonly outcomes: Map<number, Outcome>;
  /** Inputs that have no outcome yet and were not withdrawn. */
  pending: number;
}

/** Posts an empty message. Node reports whether it was delivered, which shows even a worker that ran out of memory. */
function reaches(port: MessagePort): boolean {
  return (port.postMessage(undefined) as unknown) === true;
}

/** The workers, and the batches that are open to them. */
export class WorkerPool {
  readonly capacity: number;
  readonly #backend: BackendName;
  readonly #script: string | undefined;
  readonly #signals: Int32Array;
  readonly #members: { worker: Worker; port: MessagePort; gate: Int32Array; reachable: boolean }[] = [];
  readonly #open = new Map<number, Batch>();
  #vacancies: number;
  #nextId = 0;
  #silentMs = 0;

  constructor(capacity: number, backend: BackendName, script?: string) {
    this.capacity = capacity;
    this.#vacancies = capacity;
    this.#backend = backend;
    this.#script = script;
    this.#signals = new Int32Array(new SharedArrayBuffer(4 * (STARTED + capacity)));
  }

  get vacancies(): number {
    return this.#vacancies;
  }

  /** The inputs that no thread has taken up. */
  backlog(): number {
    let sum = 0;
    for (const { offer } of this.#open.values()) sum += unclaimed(offer);
    return sum;
  }

  isIdle(): boolean {
    if (this.#open.size > 0) this.collect();
    return this.#open.size === 0;
  }

  /** Brings the workers up to `count`, without waiting for them. The caller does the work of any that cannot start. */
  hire(count: number): void {
    for (; this.#vacancies > 0 && this.#members.length < count; this.#vacancies--) {
      if (this.#backend !== "wasm") prepareBlasEnvironment();
      const { port1: port, port2 } = new MessageChannel();
      const reachable = reaches(port);
      for (const { offer } of this.#open.values()) port.postMessage(toParcel(offer));
      const gate = createGate();
      const workerData: WorkerSetup = {
        port: port2,
        signals: this.#signals,
        gate,
        index: this.#members.length,
        backend: this.#backend,
      };
      try {
        const script = this.#script ?? createRequire(import.meta.url).resolve("#worker");
        const worker = new Worker(script, {
          workerData,
          transferList: [port2],
          execArgv: [],
          resourceLimits: workerLimits(),
        });
        // A death that matters is found by `awaitReply`; unheard, this event would end the process.
        worker.on("error", () => {}).unref();
        this.#members.push({ worker, port, gate, reachable });
      } catch {
        port.close();
      }
    }
  }

  /** The same, as far as the free addresses allow: a worker that finds none aborts the whole process. */
  hireIfRoom(count: number): void {
    if (this.#members.length >= count) return;
    const room = roomForThreads(addressLimit());
    this.#vacancies = Math.max(0, Math.min(this.#vacancies, room));
    this.hire(count);
  }

  offer(task: string, inputs: readonly unknown[]): Batch {
    const offer = { id: this.#nextId++, task, inputs, claims: new Int32Array(new SharedArrayBuffer(4)) };
    const parcel = this.#members.length > 0 && toParcel(offer);
    for (const { port } of this.#members) port.postMessage(parcel);
    announce(this.#signals, OFFERS);
    const batch = { offer, outcomes: new Map(), pending: inputs.length };
    this.#open.set(offer.id, batch);
    return batch;
  }

  /** Records an outcome. After an error, the later inputs are not worth running. */
  settle(batch: Batch, index: number, outcome: Outcome): void {
    batch.outcomes.set(index, outcome);
    batch.pending--;
    if ("error" in outcome) this.withdraw(batch);
    else if (batch.pending === 0) this.#open.delete(batch.offer.id);
  }

  /** Takes back the inputs that no thread has claimed. */
  withdraw(batch: Batch): void {
    const { id, inputs, claims } = batch.offer;
    batch.pending -= Math.max(0, inputs.length - Atomics.exchange(claims, 0, inputs.length));
    if (batch.pending === 0) this.#open.delete(id);
  }

  /** Files the replies that have come, and says whether there were any. It throws what has ended a worker. */
  collect(): boolean {
    let any = false;
    for (const { port } of this.#members) {
      for (let received = receiveMessageOnPort(port); received; received = receiveMessageOnPort(port)) {
        const reply = fromParcel<Reply | LastWords>(received.message);
        if ("fatal" in reply) {
          this.close();
          throw fromFailure(reply.fatal);
        }
        const { id, index, output, failure } = reply;
        const batch = this.#open.get(id);
        if (batch) this.settle(batch, index, failure ? { error: fromFailure(failure) } : { output });
        any = true;
      }
    }
    return any;
  }

  /** Sleeps until there is a reply, and files it. @throws Refusal if a worker has died. */
  awaitReply(): void {
    while (!this.nap(PATIENCE_MS));
  }

  /** Files the replies that have come and says so; or else sleeps until the next, for at most `ms`. */
  nap(ms: number): boolean {
    // Workers learn of a signal only through this thread.
    saveRequests();
    const seen = Atomics.load(this.#signals, REPLIES);
    if (this.collect()) return true;
    if (Atomics.wait(this.#signals, REPLIES, seen, ms) !== "timed-out") return this.collect();
    this.#silentMs += ms;
    if (this.#silentMs < PATIENCE_MS) return false;
    this.#silentMs = 0;
    if (this.#open.size === 0 || !this.#hasLostWorker()) return false;
    this.close();
    throw new Refusal({
      code: "worker-lost",
      cause: "A worker thread ended before its work was done, most likely for lack of memory.",
      remedy: "Run with fewer --threads, or raise Node's limit with NODE_OPTIONS=--max-old-space-size=<MB>.",
    });
  }

  /** Ends the workers. Later work is done by the caller alone. */
  close(): void {
    this.#vacancies = 0;
    for (const { worker, port, gate } of this.#members.splice(0)) {
      closeGate(gate);
      port.close();
      void worker.terminate();
    }
  }

  #hasLostWorker(): boolean {
    const lost = this.#members.some(
      ({ port, reachable }, index) =>
        reachable && Atomics.load(this.#signals, STARTED + index) === 1 && !reaches(port),
    );
    return lost || this.#members.length === 0;
  }
}
