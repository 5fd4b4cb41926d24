import type { Backend } from "./backend.js";
import type { ComplexMatrix } from "./matrix.js";

/**
 * A function that any thread can run. Input and output are plain data, which is copied between threads;
 * shared buffers and shared WebAssembly memories are not copied. Every worker receives all the inputs of a
 * `map`, so bulky ones belong in shared memory; an object that several inputs refer to is copied only once.
 */
export interface Task<Input, Output> {
  /**
   * `<folder>/<label>`, such as "observables/angular/average". A worker looks for the task in
   * `src/<folder>/tasks.ts`, which exports `tasks: readonly Task<never, unknown>[]`.
   */
  readonly name: string;
  /** `engine` is that of the thread at work, and has a team of one, unless this is the only input. */
  run(input: Input, engine: Engine): Output;
}

/** The threads that share a piece of work, the calling one among them. Calls block, so the physics needs no `await`. */
export interface Team {
  readonly size: number;
  /** Runs the task on each input, in whichever thread is free. What a task throws is thrown here. */
  map<Input, Output>(task: Task<Input, Output>, inputs: readonly Input[]): Output[];
  /** As `map`, but yields the outputs in order as they come, and runs only a few inputs ahead of the reader. */
  stream<Input, Output>(task: Task<Input, Output>, inputs: Iterable<Input>): Iterable<Output>;
}

/** Adds a linear map of `from` to `to`. */
export type Accumulator = (to: ComplexMatrix, from: ComplexMatrix) => void;

/** What one of so many `ranks` is given to make its share of an operator. */
export interface Share<Setup> {
  readonly setup: Setup;
  readonly rank: number;
  readonly ranks: number;
  /** Replaces `values` by their sum over the ranks. In a product all shares must call it alike. Absent for one rank. */
  readonly pool?: (values: Float64Array) => void;
}

/** The processes of a run under MPI, as the first sees them. It alone runs the job, and the others serve it. */
export interface Ranks extends Pick<Team, "stream"> {
  readonly size: number;
  /** The threads of them all. */
  readonly threads: number;
  /**
   * The sum of the shares that the task makes, one on each rank with that rank's whole team. `setup` is plain data,
   * and is sent once; each product then sends `from` to every rank, and sums the parts of `to`.
   */
  split<Setup>(task: Task<Share<Setup>, Accumulator>, setup: Setup): Accumulator;
  /** Frees the shares made so far, which must not be used again. */
  release(): void;
}

/** How far an iterative solve has come. */
export interface SavedIterate {
  readonly iterations: number;
  readonly solution: ComplexMatrix;
}

/** Where one solve keeps its progress against the end of the process. */
export interface IterateSlot {
  /** What an earlier attempt left. */
  readonly saved?: SavedIterate;
  /** Calls `latest` only when it is time to save. */
  offer(latest: () => SavedIterate, final: boolean): void;
}

/** The means of computing, handed down to whatever needs them. */
export interface Engine {
  readonly backend: Backend;
  readonly team: Team;
  /** Present where this job has several processes to itself. */
  readonly ranks?: Ranks;
  /** Gives each of a job's iterative solves its slot, in turn. Present where the run keeps a checkpoint. */
  readonly nextIterateSlot?: () => IterateSlot;
  /** What `make` returns, made once for each thread: the place for a loaded kernel or a cache. `make` is the key. */
  keep<Kept>(make: () => Kept): Kept;
}

/** An empty store for `Engine.keep`. */
export function createKeep(): Engine["keep"] {
  const kept = new WeakMap<() => unknown, unknown>();
  return <Kept>(make: () => Kept): Kept => {
    if (!kept.has(make)) kept.set(make, make());
    return kept.get(make) as Kept;
  };
}

/** An engine that does everything on the calling thread. */
export function soloEngine(backend: Backend, keep: Engine["keep"]): Engine {
  const team: Team = {
    size: 1,
    map: (task, inputs) => inputs.map((input) => task.run(input, engine)),
    *stream<Input, Output>(task: Task<Input, Output>, inputs: Iterable<Input>): Iterable<Output> {
      for (const input of inputs) yield task.run(input, engine);
    },
  };
  const engine: Engine = { backend, team, keep };
  return engine;
}
