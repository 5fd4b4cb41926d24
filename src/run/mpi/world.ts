import { createHash } from "node:crypto";
import { hostname } from "node:os";
import { DefaultDeserializer, serialize } from "node:v8";
import { Refusal } from "../../config/diagnostic.js";
import type { Launch } from "./launch.js";
import { type MpiLibrary, mpiUnavailable } from "./library.js";

/** MPI_THREAD_FUNNELED in both interfaces: only the main thread calls MPI. */
const FUNNELED = 1;
/** With one tag, the messages between two ranks arrive in order. */
const TAG = 1;
/** MPI counts in 32-bit integers. */
const LARGEST_COUNT = 2 ** 31 - 1;
/** More than the MPI_Status of either interface. */
const STATUS_INTEGERS = 16;

/** MPI's own waits spin, and would take a core from the threads at work. Ours nap for this share of the wait so far. */
const NAP_SHARE = 0.05;
const SHORTEST_NAP_MS = 0.05;
const LONGEST_NAP_MS = 2;
/** A long message moves only while its sender calls MPI. */
const LONGEST_SENDING_NAP_MS = 0.25;

/** Node's own gives typed arrays as views of the whole message, which a thread would then be sent with each. */
class MessageReader extends DefaultDeserializer {
  _readHostObject(): unknown {
    const inherited = DefaultDeserializer.prototype as unknown as MessageReader;
    return (inherited._readHostObject.call(this) as Uint8Array).slice();
  }
}

function countOf({ length }: { length: number }): number {
  if (length <= LARGEST_COUNT) return length;
  throw new Refusal({
    code: "too-large",
    cause: "The data of one job is more than the 2 GB that an MPI message can hold.",
    remedy: "Run this deck on one rank, or in shards.",
  });
}

/** All the ranks of a launch, as one of them reaches the rest. Messages are plain data. */
export class World {
  readonly rank: number;
  readonly size: number;
  readonly #mpi: MpiLibrary;
  readonly #status = new Int32Array(STATUS_INTEGERS);
  readonly #answer = new Int32Array(1);
  readonly #alarm = new Int32Array(new SharedArrayBuffer(4));
  /** MPI reads `bytes` until the request is complete. */
  #sends: { readonly request: BigInt64Array; readonly bytes: Uint8Array }[] = [];

  /** @throws Refusal if the library does not see the ranks that the launcher has started. */
  constructor(mpi: MpiLibrary, launch: Launch) {
    this.#mpi = mpi;
    mpi.Init_thread(null, null, FUNNELED, this.#answer);
    mpi.Comm_rank(mpi.world, this.#answer);
    this.rank = this.#answer[0];
    mpi.Comm_size(mpi.world, this.#answer);
    this.size = this.#answer[0];
    if (this.size === (launch.ranks ?? this.size) && this.rank === (launch.rank ?? this.rank)) return;
    mpi.Finalize();
    const remedy =
      "Name the launcher's own library in SCATTERDECK_MPI_LIBRARY, or give srun the matching --mpi.";
    throw mpiUnavailable(
      launch,
      `the library counts ${this.size}, so it does not belong to the launcher`,
      remedy,
    );
  }

  /** Returns at once: two ranks that waited to send to each other would wait for ever. */
  send(ranks: Iterable<number>, message: unknown): void {
    const mpi = this.#mpi;
    const bytes = serialize(message);
    for (const rank of ranks) {
      const request = new BigInt64Array(1);
      mpi.Isend(bytes, countOf(bytes), mpi.byte, rank, TAG, mpi.world, request);
      this.#sends.push({ request, bytes });
    }
  }

  /** A message that has come, if any has. */
  receive<Message>(): { rank: number; message: Message } | undefined {
    const mpi = this.#mpi;
    this.#hasSent();
    mpi.Iprobe(mpi.anySource, TAG, mpi.world, this.#answer, this.#status);
    if (this.#answer[0] === 0) return undefined;
    const rank = this.#status[mpi.sourceField];
    mpi.Get_count(this.#status, mpi.byte, this.#answer);
    const bytes = Buffer.allocUnsafeSlow(this.#answer[0]);
    mpi.Recv(bytes, bytes.length, mpi.byte, rank, TAG, mpi.world, this.#status);
    const reader = new MessageReader(bytes);
    reader.readHeader();
    return { rank, message: reader.readValue() };
  }

  /** Naps until `poll` gives something. `nap` may end early. */
  waitFor<Found>(poll: () => Found | false | undefined, nap?: (ms: number) => void): Found {
    const start = performance.now();
    for (;;) {
      const found = poll();
      if (found) return found;
      const longest = this.#sends.length > 0 ? LONGEST_SENDING_NAP_MS : LONGEST_NAP_MS;
      const ms = Math.min(longest, Math.max(SHORTEST_NAP_MS, NAP_SHARE * (performance.now() - start)));
      if (nap) nap(ms);
      else Atomics.wait(this.#alarm, 0, 0, ms);
    }
  }

  /** Waits until every message has left. */
  flush(): void {
    this.waitFor(() => this.#hasSent());
  }

  /** All ranks call it, and get the values of rank 0. */
  broadcast(values: Float64Array): void {
    const mpi = this.#mpi;
    this.#meet();
    mpi.Bcast(values, countOf(values), mpi.double, 0, mpi.world);
  }

  /** All ranks call it with their `part`, and rank 0 gets the `total`. */
  sum(part: Float64Array, total: Float64Array | null): void {
    const mpi = this.#mpi;
    this.#meet();
    mpi.Reduce(part, total, countOf(part), mpi.double, mpi.sum, 0, mpi.world);
  }

  /** All ranks call it, and get the sum of their `values` in place. */
  readonly pool = (values: Float64Array): void => {
    const mpi = this.#mpi;
    this.#meet();
    mpi.Allreduce(mpi.inPlace, values, countOf(values), mpi.double, mpi.sum, mpi.world);
  };

  /** All ranks call it, and each learns how many have the same host as itself. */
  countOnNode(): number {
    const hosts = new Float64Array(this.size);
    hosts[this.rank] = createHash("sha256").update(hostname()).digest().readUIntBE(0, 6);
    this.pool(hosts);
    return hosts.filter((host) => host === hosts[this.rank]).length;
  }

  leave(): void {
    this.flush();
    // A rank that is already finalising may no longer answer one that is still closing its connections.
    this.#meet();
    this.#mpi.Finalize();
  }

  /** Ends every rank, this one included. */
  abort(status: number): void {
    this.#mpi.Abort(this.#mpi.world, status);
  }

  /** Naps until all ranks are here, so that none spins in the exchange that follows. */
  #meet(): void {
    const request = new BigInt64Array(1);
    this.#mpi.Ibarrier(this.#mpi.world, request);
    this.waitFor(() => this.#isComplete(request));
  }

  #hasSent(): boolean {
    if (this.#sends.length > 0) this.#sends = this.#sends.filter(({ request }) => !this.#isComplete(request));
    return this.#sends.length === 0;
  }

  #isComplete(request: BigInt64Array): boolean {
    this.#mpi.Test(request, this.#answer, this.#status);
    return this.#answer[0] !== 0;
  }
}
