import type { Backend } from "./backend.js";

/**
 * A function that any thread can run. Input and output are plain data, which is copied between threads;
 * shared buffers and shared WebAssembly memories are not copied. A worker finds a task by its name in the
 * `tasks.ts` of the folder that defines it.
 */
export interface Task<Input, Output> {
  readonly name: string;
  /** `engine` is that of the thread at work, and has a team of one. */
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
}
