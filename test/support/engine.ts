import { createEngine } from "../../src/run/engine.js";

/** A single-threaded engine. */
export const engine = createEngine({ backend: "wasm", threads: 1 });

function blasEngines() {
  try {
    return [createEngine({ backend: "blas", threads: 1 })];
  } catch (error) {
    // Continuous integration installs the library, so there its absence is a failure.
    if (process.env.CI) throw error;
    return [];
  }
}

/** A single-threaded engine for each back end that this machine has; `backend.name` tells them apart. */
export const engines = [engine, ...blasEngines()];
