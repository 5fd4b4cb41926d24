import type { LibraryHandle } from "koffi";
import { loadKoffi } from "./koffi.js";

type Routine = (...values: (number | Float64Array | Int32Array)[]) => void;

/** The routines of a BLAS and LAPACK library with 32-bit integers. */
export interface Library {
  readonly zgemm: Routine;
  readonly zgemv: Routine;
  readonly dgemm: Routine;
  readonly ztrsm: Routine;
  readonly ztrsv: Routine;
  readonly zsyrk: Routine;
  readonly zgetrf: Routine;
  /** For OpenBLAS this holds for the whole process. */
  setThreads(count: number): void;
}

/** Where to look for a library, the best first. */
export function libraryNames(platform: NodeJS.Platform): string[] {
  if (platform === "win32") return ["libopenblas.dll", "openblas.dll"];
  if (platform !== "darwin") return ["libopenblasp.so.0", "libopenblas.so.0", "libopenblas.so"];
  return [
    "/System/Library/Frameworks/Accelerate.framework/Accelerate",
    "/opt/homebrew/opt/openblas/lib/libopenblas.dylib",
    "/usr/local/opt/openblas/lib/libopenblas.dylib",
  ];
}

function threadControl(handle: LibraryHandle): Library["setThreads"] {
  try {
    return handle.func("void openblas_set_num_threads(int)");
  } catch {
    try {
      const setSingleThreaded = handle.func("int BLASSetThreading(int)");
      return (count) => setSingleThreaded(Number(count === 1));
    } catch {
      // Before macOS 15 Accelerate has no such control, and the system's scheduler shares out the cores.
      return () => {};
    }
  }
}

/** @throws if koffi, the library or one of its routines is missing. */
export function openLibrary(name: string): Library {
  const handle = loadKoffi().load(name);
  /** A letter for each argument: integer, double or pointer. */
  const routine = (symbol: string, letters: string): Routine =>
    handle.func(
      symbol,
      "void",
      [...letters].map((letter) => (letter === "i" ? "int" : letter === "d" ? "double" : "void *")),
    );
  return {
    zgemm: routine("cblas_zgemm", "iiiiiippipippi"),
    zgemv: routine("cblas_zgemv", "iiiippipippi"),
    dgemm: routine("cblas_dgemm", "iiiiiidpipidpi"),
    ztrsm: routine("cblas_ztrsm", "iiiiiiippipi"),
    ztrsv: routine("cblas_ztrsv", "iiiiipipi"),
    zsyrk: routine("cblas_zsyrk", "iiiiippippi"),
    zgetrf: routine("zgetrf_", "pppppp"),
    setThreads: threadControl(handle),
  };
}
