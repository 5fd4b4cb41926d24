import { setFlagsFromString } from "node:v8";

/** In pages of 64 KiB. The library starts with 300. */
const RESERVED_PAGES = 1024;
/** V8's default, which leaves only WebAssembly's own limit. */
const ANY_PAGES = 2 ** 32 - 1;

type Hdf5Module = typeof import("h5wasm/node");

/**
 * The library's memory may grow to 2 GiB, and V8 reserves as much of that as it can get: under `ulimit -v`, nearly all
 * that is left. So V8 is told of a lower ceiling while the memory is made. If it outgrows that later, V8 moves it.
 */
async function load(): Promise<Hdf5Module> {
  // The command and the library start Node so under a limit. Without the flag, any memory reserves 10 GB.
  const isLimited = process.execArgv.includes("--disable-wasm-trap-handler");
  if (isLimited) setFlagsFromString(`--wasm-max-mem-pages=${RESERVED_PAGES}`);
  try {
    const hdf5 = await import("h5wasm/node");
    await hdf5.ready;
    return hdf5;
  } finally {
    if (isLimited) setFlagsFromString(`--wasm-max-mem-pages=${ANY_PAGES}`);
  }
}

let loading: Promise<Hdf5Module> | undefined;

/** The package h5wasm, which must be loaded in no other way. */
export function loadHdf5(): Promise<Hdf5Module> {
  loading ??= load();
  return loading;
}
