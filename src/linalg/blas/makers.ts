import { dirname, join } from "node:path";
import type { LibraryHandle } from "koffi";
import { keepLoaded, loadKoffi, optionalFunction } from "./koffi.js";

/** What must be known of a library before any of its routines is called. */
export interface Traits {
  readonly description: string;
  /** Its integers have 64 bits. */
  readonly wide: boolean;
  /** What its maker adds to each symbol. */
  readonly suffix: string;
  /** Whether several threads may call it at once. */
  readonly concurrent: boolean;
  /** For OpenBLAS this holds for the whole process. */
  setThreads(count: number): void;
}

/** LAPACK's `ilaver` writes three small integers, and so shows how many bytes one has. */
function hasWideIntegers(handle: LibraryHandle): boolean {
  const [major, minor, patch] = [0, 1, 2].map(() => Int32Array.of(-1, -1));
  handle.func("void ilaver_(void *, void *, void *)")(major, minor, patch);
  return major[1] === 0;
}

/** A serial build shares its buffers among callers without a lock, unless it was told otherwise, which it does not say. */
function openBlas(handle: LibraryHandle, suffix: string): Traits | undefined {
  const config: string | undefined = optionalFunction(
    handle,
    `const char *openblas_get_config${suffix}()`,
  )?.();
  if (config === undefined) return undefined;
  const concurrent = handle.func(`int openblas_get_parallel${suffix}()`)() !== 0;
  return {
    description: `${/^OpenBLAS \S+/.exec(config)?.[0] ?? "OpenBLAS"}${concurrent ? "" : ", serial"}`,
    wide: config.includes("USE64BITINT"),
    suffix,
    concurrent,
    setThreads: handle.func(`void openblas_set_num_threads${suffix}(int)`),
  };
}

const MKL_THREADING_SEQUENTIAL = 1;

/** MKL's threads need Intel's OpenMP or LLVM's, which is packaged apart. Without it the first call ends the process. */
function loadOpenMp(mklName: string): boolean {
  return [join(dirname(mklName), "libiomp5.so"), "libiomp5.so", "libomp.so.5"].some((name) => {
    try {
      loadKoffi().load(name, { global: true });
      keepLoaded(name);
      return true;
    } catch {
      return false;
    }
  });
}

function mkl(handle: LibraryHandle, name: string): Traits | undefined {
  const setThreads = optionalFunction(handle, "int MKL_Set_Num_Threads_Local(int)");
  if (!setThreads) return undefined;
  const sequential = process.platform === "linux" && !process.env.MKL_THREADING_LAYER && !loadOpenMp(name);
  if (sequential) handle.func("int MKL_Set_Threading_Layer(int)")(MKL_THREADING_SEQUENTIAL);
  const text = Buffer.alloc(256);
  handle.func("void MKL_Get_Version_String(void *, int)")(text, text.length);
  const version = /Version ([\d.]+)/.exec(text.toString("latin1"))?.[1];
  const description = `${version ? `MKL ${version}` : "MKL"}${sequential ? ", without OpenMP" : ""}`;
  return { description, wide: hasWideIntegers(handle), suffix: "", concurrent: true, setThreads };
}

function accelerate(handle: LibraryHandle, name: string): Traits | undefined {
  if (!name.endsWith("/Accelerate")) return undefined;
  // Before macOS 15 it has no such control, and the system's scheduler shares out the cores.
  const setSingleThreaded = optionalFunction(handle, "int BLASSetThreading(int)");
  const setThreads = (count: number): void => setSingleThreaded?.(Number(count === 1));
  return { description: "Accelerate", wide: false, suffix: "", concurrent: true, setThreads };
}

/** @throws if the library is of no known maker, and has no LAPACK. */
export function traitsOf(handle: LibraryHandle, name: string): Traits {
  return (
    openBlas(handle, "") ??
    openBlas(handle, "64_") ??
    mkl(handle, name) ??
    accelerate(handle, name) ?? {
      description: "BLAS of an unknown maker",
      wide: hasWideIntegers(handle),
      suffix: "",
      concurrent: false,
      setThreads(): void {},
    }
  );
}
