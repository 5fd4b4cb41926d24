import { isMainThread } from "node:worker_threads";
import { Refusal } from "../config/diagnostic.js";
import { findLibrary } from "../linalg/blas/find-library.js";
import { type Library, libraryNames } from "../linalg/blas/library.js";
import { createBlasPrimitives } from "../linalg/blas/primitives.js";
import type { Primitives } from "../linalg/dense/primitives.js";
import type { Engine, Team } from "../linalg/engine.js";
import { createWasmPrimitives } from "../linalg/wasm/primitives.js";
import { spreadPrimitives } from "../linalg/wasm/spread.js";
import { prepareBlasEnvironment } from "./blas-environment.js";
import { addressLimit, roomForThreads } from "./threads/address-limit.js";

export type BackendName = "auto" | "wasm" | "blas";

/** On this much work the library saves about the time that it takes to load. */
const LIBRARY_REPAID_FLOPS = 4e8;
/** A library on one thread is about as fast as WebAssembly on this many. */
const THREADS_WORTH = 2;

const namedLibrary = (): string | undefined => process.env.SCATTERDECK_BLAS_LIBRARY || undefined;

function soughtLibraries(): string[] {
  const named = namedLibrary();
  return named ? [named] : libraryNames(process.platform);
}

const NO_ROOM = "ulimit -v leaves no room for one";

function remedyFor(fault: string): string {
  if (fault === NO_ROOM)
    return "Raise the limit of ulimit -v by 400000 (0.4 GB) or more, or use --backend wasm.";
  return namedLibrary()
    ? "Have SCATTERDECK_BLAS_LIBRARY name a library with CBLAS and LAPACK, or unset it."
    : "Install OpenBLAS (libopenblas0 on Debian and Ubuntu) and the package koffi, or use --backend auto.";
}

function seekLibrary(names: readonly string[]): Library | string {
  // OpenBLAS would try for ever to map its buffer.
  if (roomForThreads(addressLimit()) < 1) return NO_ROOM;
  prepareBlasEnvironment();
  return findLibrary(names, isMainThread);
}

/** A library that is asked for, by "blas" or by its name, has no substitute. */
const isDemanded = (name: BackendName): boolean =>
  name === "blas" || (name === "auto" && namedLibrary() !== undefined);

/** What this choice comes to on this machine, in words; nothing if it will be refused. */
export function describeBackend(name: BackendName): string | undefined {
  if (name === "wasm") return "WebAssembly";
  const found = seekLibrary(soughtLibraries());
  if (typeof found === "string")
    return isDemanded(name) ? undefined : `WebAssembly, for want of a BLAS library (${found})`;
  const others = found.concurrent ? "" : " on one thread, and WebAssembly on any others";
  const start = name === "auto" && !namedLibrary() ? ", once the work repays loading it" : "";
  return `${found.description}${others}${start}`;
}

/** Runs the loading of the library. */
type LoadGuard = (find: () => Library | string) => Library | string;

/** One thread's choice between the back ends. `auto` starts on WebAssembly, and turns to the library once that pays. */
export class BackendChoice {
  readonly #keep: Engine["keep"];
  readonly #libraries: readonly string[];
  readonly #guard: LoadGuard;
  readonly #demanded: boolean;
  #flopsUntilLoading: number;
  #library: Library | undefined;

  /** @throws Refusal if a library is asked for, by "blas" or by its name, and cannot be had. */
  constructor(
    name: BackendName,
    keep: Engine["keep"],
    libraries = soughtLibraries(),
    guard: LoadGuard = (find) => find(),
  ) {
    this.#guard = guard;
    this.#keep = keep;
    this.#libraries = libraries;
    this.#demanded = isDemanded(name);
    this.#flopsUntilLoading = name === "wasm" ? Number.POSITIVE_INFINITY : LIBRARY_REPAID_FLOPS;
    if (!this.#demanded) return;
    // Loading sets the library's threads, so a worker waits for a task: until then the main thread may be using them.
    this.#flopsUntilLoading = -1;
    const fault = isMainThread ? this.#load() : undefined;
    if (fault === undefined) return;
    throw new Refusal({
      code: "blas-unavailable",
      cause: `The BLAS back end was asked for, but no library can be used (${fault}).`,
      remedy: remedyFor(fault),
    });
  }

  /** What `createBackend` needs. Without `helpers`, every operation keeps to the calling thread. */
  chooser(helpers?: { team: Team; spareThreads: () => number }): (flops: number) => Primitives {
    const local = (): Primitives => this.#keep(createWasmPrimitives);
    let wasm: Primitives | undefined;
    let blas: Primitives | undefined;
    const outnumbers = !this.#demanded && (helpers?.team.size ?? 1) > THREADS_WORTH;
    return (flops) => {
      this.#flopsUntilLoading -= flops;
      if (this.#flopsUntilLoading < 0) this.#load();
      if (this.#library && (this.#library.concurrent || !outnumbers)) {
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
    const found = this.#guard(() => seekLibrary(this.#libraries));
    if (typeof found === "string") return found;
    this.#library = found;
    return undefined;
  }
}
