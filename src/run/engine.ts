import { createBackend } from "../linalg/dense/create-backend.js";
import { createKeep, type Engine, soloEngine } from "../linalg/engine.js";
import { createWasmPrimitives } from "../linalg/wasm/primitives.js";

export interface EngineOptions {
  readonly backend: "auto" | "wasm" | "blas";
  /** The calling thread counts as one. By default, as many as this process may use. */
  readonly threads?: number;
}

export function createEngine(_options: EngineOptions): Engine & { close(): void } {
  const keep = createKeep();
  return {
    ...soloEngine(
      createBackend(() => keep(createWasmPrimitives)),
      keep,
    ),
    close(): void {},
  };
}
