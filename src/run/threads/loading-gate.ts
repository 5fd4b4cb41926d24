// A worker that is ended while it loads a native module aborts the whole process. The gate, one shared integer,
// keeps the two apart.
const OPEN = 0;
const LOADING = 1;
const CLOSED = 2;

/** A worker that has not finished loading after this long has died. */
const LONGEST_LOAD_MS = 30_000;

export const createGate = (): Int32Array => new Int32Array(new SharedArrayBuffer(4));

/** In the worker. Once the gate is closed it sleeps instead, until it is ended. */
export function whileLoading<Loaded>(gate: Int32Array, load: () => Loaded): Loaded {
  while (Atomics.compareExchange(gate, 0, OPEN, LOADING) === CLOSED) Atomics.wait(gate, 0, CLOSED);
  try {
    return load();
  } finally {
    Atomics.store(gate, 0, OPEN);
    Atomics.notify(gate, 0);
  }
}

/** Returns when the worker can safely be ended. */
export function closeGate(gate: Int32Array): void {
  while (Atomics.compareExchange(gate, 0, OPEN, CLOSED) === LOADING) {
    if (Atomics.wait(gate, 0, LOADING, LONGEST_LOAD_MS) === "timed-out") return;
  }
}
