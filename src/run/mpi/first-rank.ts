import { Refusal } from "../../config/diagnostic.js";
import type { Accumulator, Engine, Ranks, Share, Task } from "../../linalg/engine.js";
import { addScaled } from "../../linalg/krylov/vectors.js";
import { columnOf, copyOf, zeros } from "../../linalg/matrix.js";
import { fromFailure } from "../threads/protocol.js";
import { take } from "../threads/thread-team.js";
import type { Desk } from "./desk.js";
import type { Command, Finished, Report } from "./protocol.js";
import type { World } from "./world.js";

/** Each thread is dealt about this much work at once, which hides the time that messages take. */
const AHEAD_MS = 100;
const MOST_AHEAD = 64;
/** Outputs wait in memory for a slow one before them: up to this many times the number in progress. */
const WAITING_ROOM = 8;

interface Hand {
  readonly threads: number;
  /** Inputs dealt to it, and not yet back. */
  held: number;
}

/** Rank 0's command of the others. */
export class FirstRank implements Ranks {
  readonly size: number;
  threads = 0;
  /** The ranks are in the midst of a product, and so deaf to commands. */
  entangled = false;
  readonly #others: readonly number[];
  readonly #hands: Hand[] = [];
  readonly #finished = new Map<number, Finished>();
  readonly #commands = new Set<string>();
  #greeted = 0;
  #stopped = 0;
  #nextTicket = 0;
  #shares = 0;
  #releasedShares = 0;

  constructor(
    private readonly world: World,
    private readonly desk: Desk,
    private readonly engine: Engine,
  ) {
    this.size = world.size;
    this.#others = Array.from({ length: world.size - 1 }, (_, i) => i + 1);
  }

  /** Waits for the others. @throws Refusal if they were not all started with this `command`. */
  assemble(command: string): void {
    this.#file(0, { kind: "hello", threads: this.engine.team.size, command });
    this.#listenUntil(() => this.#greeted === this.size);
    if (this.#commands.size === 1) return;
    const [first, other] = this.#commands;
    throw new Refusal({
      code: "ranks-differ",
      cause: `The ranks share one run, but were given different ones: ${first}, and ${other}.`,
      remedy: "Start them all alike. If each process is to run by itself, give --no-mpi.",
    });
  }

  /** Inputs go to whichever rank has a thread free, so ranks of unequal speed finish together. */
  *stream<Input, Output>(task: Task<Input, Output>, inputs: Iterable<Input>): Iterable<Output> {
    const iterator = inputs[Symbol.iterator]();
    const start = performance.now();
    const tickets: number[] = [];
    let read = 0;
    for (;;) {
      const perThreadMs = (read + this.#finished.size) / (this.threads * (1 + performance.now() - start));
      const depth = Math.max(1, Math.min(MOST_AHEAD, Math.ceil(AHEAD_MS * perThreadMs)));
      if (tickets.length < WAITING_ROOM * depth * this.threads) {
        for (const ticket of this.#deal(task.name, iterator, depth)) tickets.push(ticket);
      }
      if (tickets.length === 0) return;
      if (!this.#finished.has(tickets[0])) this.world.waitFor(() => this.#listen(), this.desk.nap);
      const next = this.#finished.get(tickets[0]);
      if (!next) continue;
      this.#finished.delete(next.ticket);
      tickets.shift();
      read++;
      if (next.failure) throw fromFailure(next.failure);
      yield next.output as Output;
    }
  }

  split<Setup>(task: Task<Share<Setup>, Accumulator>, setup: Setup): Accumulator {
    const { world } = this;
    const id = this.#shares++;
    this.#tellAll({ kind: "share", id, task: task.name, setup });
    world.flush();
    const ownShare = task.run({ setup, rank: 0, ranks: this.size, pool: world.pool }, this.engine);
    return (to, from) => {
      const { rows, columns } = to;
      const [sent, part, total] = [copyOf(from), zeros(rows, columns), zeros(rows, columns)];
      this.entangled = true;
      this.#tellAll({ kind: "product", id, fromRows: from.rows, toRows: rows, columns });
      world.flush();
      world.broadcast(sent.data);
      ownShare(part, sent);
      world.sum(part.data, total.data);
      this.entangled = false;
      for (let j = 0; j < columns; j++) addScaled(columnOf(to, j), 1, 0, columnOf(total, j));
    };
  }

  release(): void {
    if (this.#releasedShares < this.#shares) this.#tellAll({ kind: "release" });
    this.#releasedShares = this.#shares;
  }

  /** Takes whatever is still on its way, since MPI may not end with a message undelivered. */
  dismiss(): void {
    this.#tellAll({ kind: "stop" });
    this.#listenUntil(() => this.#stopped === this.#others.length);
  }

  /** Tops up each rank that is running low, to `depth` inputs for each of its threads. Returns their tickets. */
  #deal(task: string, inputs: Iterator<unknown>, depth: number): number[] {
    const wanted = this.#hands.map(({ threads, held }) =>
      held < (threads * (depth + 1)) / 2 ? threads * depth - held : 0,
    );
    let unmet = wanted.reduce((sum, count) => sum + count, 0);
    const taken = take(inputs, unmet);
    // The last few inputs are spread over all the ranks, and not heaped on the first.
    return wanted.flatMap((count, rank) => {
      if (count === 0) return [];
      const share = Math.round((taken.length * count) / unmet);
      unmet -= count;
      return this.#hand(rank, task, taken.splice(0, share));
    });
  }

  /** Returns the tickets of the inputs. */
  #hand(rank: number, task: string, inputs: readonly unknown[]): number[] {
    if (inputs.length === 0) return [];
    const work = { kind: "work", task, ticket: this.#nextTicket, inputs } as const;
    if (rank === 0) this.desk.take(work);
    else this.world.send([rank], work);
    this.#hands[rank].held += inputs.length;
    return inputs.map(() => this.#nextTicket++);
  }

  #tellAll(command: Command): void {
    this.world.send(this.#others, command);
  }

  #listenUntil(done: () => boolean): void {
    while (!done()) this.world.waitFor(() => this.#listen());
  }

  /** Files what has come from this rank's threads and from the other ranks, and says whether anything has. */
  #listen(): boolean {
    const items = this.desk.collect();
    this.#file(0, { kind: "finished", items });
    let any = items.length > 0;
    for (let got = this.world.receive<Report>(); got; got = this.world.receive<Report>()) {
      this.#file(got.rank, got.message);
      any = true;
    }
    return any;
  }

  #file(rank: number, report: Report): void {
    if (report.kind === "stopped") this.#stopped++;
    else if (report.kind === "hello") {
      this.#hands[rank] = { threads: report.threads, held: 0 };
      this.threads += report.threads;
      this.#commands.add(report.command);
      this.#greeted++;
    } else {
      this.#hands[rank].held -= report.items.length;
      for (const item of report.items) this.#finished.set(item.ticket, item);
    }
  }
}
