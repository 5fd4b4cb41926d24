import { Refusal } from "../config/diagnostic.js";
import { findLibrary } from "../linalg/blas/find-library.js";
import { type Library, libraryNames } from "../linalg/blas/library.js";
import { createBlasPrimitives } from "../linalg/blas/primitives.js";
import type { Primitives } from "../linalg/dense/primitives.js";
import type { Engine, Team } from "../linalg/engine.js";
import { createWasmPrimitives } from "../linalg/wasm/primitives.js";
import { spreadPrimitives } from "../linalg/wasm/spread.js";
import { prepareBlasEnvironment } from "./blas-environment.js";

export type BackendName = "auto" | "wasm" | "blas";

/** On this much work the library saves about the time that it takes to load. */
const LIBRARY_REPAID_FLOPS = 4e8;

/** Runs the loading of the library. */
type LoadGuard = (find: () => Library | string) => Library | string;

/** One thread's choice between the back ends. `auto` starts on WebAssembly, and turns to the library once that pays. */
export class BackendChoice {
  readonly #keep: Engine["keep"];
  readonly #libraries: readonly string[];
  readonly #guard: LoadGuard;
  #flopsUntilLoading: number;
  #library: Library | undefined;

  /** @throws Refusal if "blas" is asked for and cannot be had. */
  constructor(
    name: BackendName,
    keep: Engine["keep"],
    libraries = libraryNames(process.platform),
    guard: LoadGuard = (find) => find(),
  ) {
    this.#guard = guard;
    this.#keep = keep;
    this.#libraries = libraries;
    this.#flopsUntilLoading = name === "auto" ? LIBRARY_REPAID_FLOPS : Number.POSITIVE_INFINITY;
    const fault = name === "blas" ? this.#load() : undefined;
    if (fault === undefined) return;
    throw new Refusal({
      code: "blas-unavailable",
      cause: `The BLAS back end was asked for, but no library can be used (${fault}).`,
      remedy:
        "Install OpenBLAS (libopenblas0 on Debian and Ubuntu) and the package koffi, or use --backend auto.",
    });
  }

  /** What `createBackend` needs. Without `helpers`, every operation keeps to the calling thread. */
  chooser(helpers?: { team: Team; spareThreads: () => number }): (flops: number) => Primitives {
    const local = (): Primitives => this.#keep(createWasmPrimitives);
    let wasm: Primitives | undefined;
    let blas: Primitives | undefined;
    return (flops) => {
      this.#flopsUntilLoading -= flops;
      if (this.#flopsUntilLoading < 0) this.#load();
      if (this.#library) {
        blas ??= createBlasPrimitives(this.#library, helpers?.spareThreads ?? (() => 1), (a) =>
          local().eliminateSymmetric(a),
        );
        return blas;
      }
      wasm ??= helpers ? spreadPrimitives(local(), helpers.team, helpers.spareThreads) : local();
      return wasm;
    };
  }

  /** Returns the fault, if there is one. */
  #load(): string | undefined {
    this.#flopsUntilLoading = Number.POSITIVE_INFINITY;
    prepareBlasEnvironment();
    const found = this.#guard(() => findLibrary(this.#libraries));
    if (typeof found === "string") return found;
    this.#library = found;
    return undefined;
  }
}
