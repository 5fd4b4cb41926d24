// SIGUSR1, a queue's warning that time is short, asks every thread to save its work.
import { constants } from "node:os";
import { getEnvironmentData, isMainThread, setEnvironmentData } from "node:worker_threads";
import { loadKoffi } from "../../linalg/blas/koffi.js";

/** A younger process has nothing worth saving, and need not spend the time to load koffi. */
const LISTENING_AGE_SECONDS = 0.5;
const UV_SIGNAL = 16;
const UV_RUN_NOWAIT = 2;
const KEY = "scatterdeck save requests";

/** One counter for the process: workers inherit it. */
const requests =
  (getEnvironmentData(KEY) as Int32Array | undefined) ?? new Int32Array(new SharedArrayBuffer(4));
setEnvironmentData(KEY, requests);

/**
 * A function that says whether the signal has come since its last call. Node's own handlers run only when the work
 * pauses, and one solve can take hours. So this is a second libuv loop, whose one handle stops itself at the signal.
 */
function listen(): () => boolean {
  try {
    const koffi = loadKoffi();
    const node = koffi.load(null);
    const loop = koffi.alloc("char", node.func("size_t uv_loop_size()")());
    const handle = koffi.alloc("char", node.func("size_t uv_handle_size(int)")(UV_SIGNAL));
    if (node.func("int uv_loop_init(void *)")(loop) !== 0) return () => false;
    if (node.func("int uv_signal_init(void *, void *)")(loop, handle) !== 0) return () => false;
    const start = node.func("int uv_signal_start(void *, void *, int)");
    const run = node.func("int uv_run(void *, int)");
    const stop = node.symbol("uv_signal_stop");
    const arm = (): boolean => start(handle, stop, constants.signals.SIGUSR1) === 0;
    return arm() ? () => run(loop, UV_RUN_NOWAIT) === 0 && arm() : () => false;
  } catch {
    // Without koffi, or on Windows, the checkpoint keeps to its interval.
    return () => false;
  }
}

let hasHeard: (() => boolean) | undefined;

/**
 * How many times a save has been asked for. The main thread alone hears the signal, when it calls this.
 * @param fromNow Listens however young the process is.
 */
export function saveRequests(fromNow = false): number {
  if (isMainThread && (fromNow || process.uptime() > LISTENING_AGE_SECONDS)) hasHeard ??= listen();
  if (hasHeard?.()) Atomics.add(requests, 0, 1);
  return Atomics.load(requests, 0);
}
