import { keepLoaded, loadKoffi } from "./koffi.js";
import { type Traits, traitsOf } from "./makers.js";

type Routine = (...values: (number | Float64Array)[]) => void;

/** The routines of a BLAS and LAPACK library, whatever the width of its integers. */
export interface Library extends Pick<Traits, "description" | "concurrent" | "setThreads"> {
  readonly zgemm: Routine;
  readonly zgemv: Routine;
  readonly dgemm: Routine;
  readonly ztrsm: Routine;
  readonly ztrsv: Routine;
  readonly zsyrk: Routine;
  zgetrf(rows: number, columns: number, data: Float64Array, stride: number, pivots: Int32Array): void;
}

/** Where to look for a library, the best first. */
export function libraryNames(platform: NodeJS.Platform): string[] {
  if (platform === "win32") return ["libopenblas.dll", "openblas.dll", "mkl_rt.2.dll"];
  if (platform === "darwin") {
    return [
      "/System/Library/Frameworks/Accelerate.framework/Accelerate",
      "/opt/homebrew/opt/openblas/lib/libopenblas.dylib",
      "/usr/local/opt/openblas/lib/libopenblas.dylib",
    ];
  }
  const mkl = [".3", ".2", ".1", ""].map((version) => `libmkl_rt.so${version}`);
  return ["libopenblasp.so.0", "libopenblas.so.0", "libopenblas.so", ...mkl];
}

/** Fortran takes its integers by address. */
function factorising(zgetrf: (...addresses: unknown[]) => void, wide: boolean): Library["zgetrf"] {
  // The lower half comes first, so each pair serves as an integer of either width.
  const [m, n, lda, info] = Array.from({ length: 4 }, () => new Int32Array(2));
  return (rows, columns, data, stride, pivots) => {
    m[0] = rows;
    n[0] = columns;
    lda[0] = stride;
    const given = wide ? new Int32Array(2 * Math.min(rows, columns)) : pivots;
    zgetrf(m, n, data, lda, given, info);
    if (wide) for (let i = 0; 2 * i < given.length; i++) pivots[i] = given[2 * i];
  };
}

/** Calls none of its arithmetic. @throws if koffi, the library or one of its routines is missing. */
export function openLibrary(name: string): Library {
  const handle = loadKoffi().load(name);
  keepLoaded(name);
  const { description, wide, suffix, concurrent, setThreads } = traitsOf(handle, name);
  /** A letter for each argument: enumeration, integer, double or pointer. */
  const types: Record<string, string> = { e: "int", i: wide ? "int64_t" : "int", d: "double", p: "void *" };
  const routine = (symbol: string, letters: string): ((...values: unknown[]) => void) =>
    handle.func(
      symbol + suffix,
      "void",
      [...letters].map((letter) => types[letter]),
    );
  return {
    description: `${description}${wide ? ", 64-bit integers" : ""} (${name})`,
    concurrent,
    setThreads,
    zgemm: routine("cblas_zgemm", "eeeiiippipippi"),
    zgemv: routine("cblas_zgemv", "eeiippipippi"),
    dgemm: routine("cblas_dgemm", "eeeiiidpipidpi"),
    ztrsm: routine("cblas_ztrsm", "eeeeeiippipi"),
    ztrsv: routine("cblas_ztrsv", "eeeeipipi"),
    zsyrk: routine("cblas_zsyrk", "eeeiippippi"),
    zgetrf: factorising(routine("zgetrf_", "pppppp"), wide),
  };
}
