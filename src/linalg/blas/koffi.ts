import { createRequire } from "node:module";
import type { LibraryHandle } from "koffi";

/** The stack on which foreign calls run. OpenBLAS's threaded LU keeps large tables there. */
const STACK_BYTES = 8 * 2 ** 20;
const RTLD_LAZY = 1;

/** koffi, set up as BLAS needs it, whichever library this thread loads first. @throws if it is not installed. */
export function loadKoffi(): typeof import("koffi") {
  const koffi: typeof import("koffi") = createRequire(import.meta.url)("koffi");
  try {
    koffi.config({ sync_stack_size: STACK_BYTES });
  } catch {
    // The settings are fixed once this thread has loaded any library.
  }
  return koffi;
}

/**
 * Keeps a loaded library until the process ends. koffi would unload it with the thread, under the library's own
 * threads and hooks: Open MPI 5 leaves one in `munmap`.
 */
export function keepLoaded(name: string): void {
  if (process.platform === "win32") return;
  loadKoffi().load(null).func("void *dlopen(const char *, int)")(name, RTLD_LAZY);
}

/** The function of this C prototype, if the library has it. */
export function optionalFunction(
  handle: LibraryHandle,
  prototype: string,
): ReturnType<LibraryHandle["func"]> | undefined {
  try {
    return handle.func(prototype);
  } catch {
    return undefined;
  }
}
