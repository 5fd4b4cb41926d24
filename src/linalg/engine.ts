import type { Backend } from "./backend.js";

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

/** The means of computing, handed down to whatever needs them. */
export interface Engine {
  readonly backend: Backend;
  readonly team: Team;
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
