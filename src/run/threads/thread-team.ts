import type { Engine, Task, Team } from "../../linalg/engine.js";
import { claim } from "./protocol.js";
import type { Batch, Outcome, WorkerPool } from "./worker-pool.js";

/** Shared work, done and foreseen, that repays a worker: it takes some 30 ms to start, and then runs cold. */
const REPAYING_MS = 60;
/** A run of this age no longer notices the cost of starting workers, and cannot know that a first input is short. */
const SETTLED_MS = 150;
/** A stream keeps this much work ahead for each thread, within the two bounds on the number of inputs. */
const AHEAD_MS = 40;
const FEWEST_AHEAD = 4;
const MOST_AHEAD = 32;

export function take<Input>(iterator: Iterator<Input>, count: number): Input[] {
  const taken: Input[] = [];
  while (taken.length < count) {
    const next = iterator.next();
    if (next.done) break;
    taken.push(next.value);
  }
  return taken;
}

/** The calling thread and its workers. The caller claims inputs as they do, so it waits only for work in progress. */
export class ThreadTeam implements Team {
  readonly size: number;
  readonly #pool: WorkerPool;
  readonly #engines: () => { whole: Engine; solo: Engine };
  readonly #born = performance.now();
  /** The caller's time on shared work so far, and when it began the input at hand. */
  #spentMs = 0;
  #began: number | undefined;

  constructor(pool: WorkerPool, engines: () => { whole: Engine; solo: Engine }) {
    this.size = pool.capacity + 1;
    this.#pool = pool;
    this.#engines = engines;
  }

  map<Input, Output>(task: Task<Input, Output>, inputs: readonly Input[]): Output[] {
    if (inputs.length < 2) return inputs.map((input) => task.run(input, this.#engines().whole));
    const batch = this.#pool.offer(task.name, inputs);
    const pace = { ms: undefined };
    while (batch.pending > 0) {
      if (!this.#runOne(task, batch, pace)) this.#pool.awaitReply();
    }
    // By now no thread is at work on the inputs, and the first of them to fail is the one reported.
    return inputs.map((_, index) => outputOf(batch.outcomes.get(index) as Outcome));
  }

  *stream<Input, Output>(task: Task<Input, Output>, inputs: Iterable<Input>): Iterable<Output> {
    const iterator = inputs[Symbol.iterator]();
    const batches: Batch[] = [];
    const pace: Pace = { ms: undefined };
    let [offered, read, index, exhausted] = [0, 0, 0, false];
    try {
      for (;;) {
        const perThread = Math.ceil(AHEAD_MS / (pace.ms ?? AHEAD_MS));
        const ahead = this.size * Math.min(MOST_AHEAD, Math.max(FEWEST_AHEAD, perThread));
        const room = ahead - (offered - read);
        if (!exhausted && room >= ahead / 4) {
          const taken = take(iterator, room);
          exhausted = taken.length < room;
          if (offered === 0 && taken.length === 1) yield* this.map(task, taken);
          else if (taken.length > 0) batches.push(this.#pool.offer(task.name, taken));
          offered += taken.length;
        }
        if (batches.length === 0) return;
        const { outcomes, offer } = batches[0];
        if (!outcomes.has(index)) this.#pool.collect();
        const outcome = outcomes.get(index);
        if (outcome) {
          outcomes.delete(index);
          read++;
          index = (index + 1) % offer.inputs.length;
          if (index === 0) batches.shift();
          yield outputOf(outcome);
        } else if (!batches.some((batch) => this.#runOne(task, batch, pace))) {
          this.#pool.awaitReply();
        }
      }
    } finally {
      for (const batch of batches) this.#pool.withdraw(batch);
      if (!exhausted) iterator.return?.();
    }
  }

  /** Starts workers for the inputs that are waiting, if these take `inputMs` each and the work then repays it. */
  hireIfRepaid(inputMs = 0): void {
    if (this.#pool.vacancies === 0) return;
    const now = performance.now();
    const backlog = this.#pool.backlog();
    const workMs = this.#spentMs + (now - (this.#began ?? now)) + backlog * inputMs;
    if (workMs > REPAYING_MS || now - this.#born > SETTLED_MS) this.#pool.hireIfRoom(backlog);
  }

  /** Claims and runs an input, if one is left. */
  #runOne<Input>(task: Task<Input, unknown>, batch: Batch, pace: Pace): boolean {
    const index = claim(batch.offer);
    if (index === undefined) return false;
    const began = performance.now();
    this.#began = began;
    try {
      this.hireIfRepaid(pace.ms);
      this.#pool.settle(batch, index, {
        output: task.run(batch.offer.inputs[index] as Input, this.#engines().solo),
      });
    } catch (error) {
      this.#pool.settle(batch, index, { error });
    }
    const ms = performance.now() - began;
    // The very first input pays for compiling the code, and says little about the rest.
    if (this.#spentMs > 0) pace.ms = ms;
    this.#spentMs += ms;
    this.#began = undefined;
    return true;
  }
}

/** The time that the caller took over its latest input. */
interface Pace {
  ms: number | undefined;
}

function outputOf<Output>(outcome: Outcome): Output {
  if ("error" in outcome) throw outcome.error;
  return outcome.output as Output;
}
