import { readSystemFile } from "./threads/system-file.js";

/** OpenBLAS's idle threads spin for 2 to this power cycles, some 0.1 ms; its default would hold the cores for 20 ms. */
const SPIN_EXPONENT = "19";

/** The best OpenBLAS kernels that an x64 processor can run, by the flags in /proc/cpuinfo. */
export function coreTypeFor(cpuinfo: string): string | undefined {
  const flags = new Set(/^flags\s*:(.*)$/m.exec(cpuinfo)?.[1].split(" "));
  if (["avx512f", "avx512cd", "avx512dq", "avx512bw", "avx512vl"].every((flag) => flags.has(flag)))
    return "SkylakeX";
  return flags.has("avx2") && flags.has("fma") ? "Haswell" : undefined;
}

/**
 * OpenBLAS reads these variables once, as it loads, and only the main thread can set them. It is to start no
 * threads until a call asks for them. It knows processors by model, and on one newer than itself it would
 * take kernels several times too slow.
 */
export function prepareBlasEnvironment(): void {
  const { env } = process;
  env.OPENBLAS_NUM_THREADS = "1";
  env.OPENBLAS_THREAD_TIMEOUT ??= SPIN_EXPONENT;
  if (env.OPENBLAS_CORETYPE !== undefined) return;
  const coreType = coreTypeFor(readSystemFile("/proc/cpuinfo") ?? "");
  if (coreType) env.OPENBLAS_CORETYPE = coreType;
}
