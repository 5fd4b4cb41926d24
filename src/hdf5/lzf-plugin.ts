import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import kernel from "#generated/kernels/lzf";
import type { Hdf5Library } from "./raw-numbers.js";

/** The number under which h5py's filter is registered with the HDF Group. */
export const LZF_FILTER = 32000;

/** The magic number and the version. */
const MODULE_HEADER_BYTES = 8;
/** The custom section that must open a shared library of Emscripten's. This one asks for no memory and no table. */
const DYLINK_SECTION = Uint8Array.of(0, 15, 8, ...Buffer.from("dylink.0"), 1, 4, 0, 0, 0, 0);

/**
 * Runs `read`, which reads a dataset that is compressed with LZF. The library finds its filters only as files in a
 * folder, and keeps one once it has loaded it.
 */
export function withLzf<Result>(library: Hdf5Library, read: () => Result): Result {
  const folder = mkdtempSync(join(tmpdir(), "scatterdeck-"));
  try {
    const [header, body] = [kernel.subarray(0, MODULE_HEADER_BYTES), kernel.subarray(MODULE_HEADER_BYTES)];
    writeFileSync(join(folder, "liblzf.so"), Buffer.concat([header, DYLINK_SECTION, body]));
    library.insert_plugin_search_path(folder, 0);
    try {
      return read();
    } finally {
      library.remove_plugin_search_path(0);
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
