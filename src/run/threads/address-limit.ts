// Queues often limit a process's addresses (`ulimit -v`), of which Node reserves far more than it ever fills.
import { readSystemFile } from "./system-file.js";

/** Without it each WebAssembly memory reserves 10 GB, so that no access need be checked. Node has it from 20.15. */
export const CHECKED_ACCESS_FLAG = "--disable-wasm-trap-handler";

/** The addresses that Node takes for itself. */
export const NODE_ADDRESSES = 8e8;
/** Those of a thread: its stack, code and kernels, and two of OpenBLAS's buffers of 128 MiB. */
export const THREAD_ADDRESSES = 4e8;
/** Room for a worker's compiled code, in place of V8's 512 MB. */
const WORKER_CODE_MB = 48;

/** In bytes. Linux alone enforces one. */
export function addressLimit(read = readSystemFile): number {
  const [, bytes] = /^Max address space +(\d+)/m.exec(read("/proc/self/limits") ?? "") ?? [];
  return bytes ? Number(bytes) : Number.POSITIVE_INFINITY;
}

export const isAddressLimited = (): boolean => Number.isFinite(addressLimit());

/** The threads that leave half of the addresses to the data. */
export function threadsWithin(limit: number): number {
  return Math.max(1, Math.floor((limit - NODE_ADDRESSES) / (2 * THREAD_ADDRESSES)));
}

/** How many more threads' addresses are free at this moment. */
export function roomForThreads(limit: number): number {
  if (!Number.isFinite(limit)) return limit;
  const kilobytes = Number(/^VmSize:\s*(\d+)/m.exec(readSystemFile("/proc/self/status") ?? "")?.[1] ?? 0);
  return Math.floor((limit - 1024 * kilobytes) / THREAD_ADDRESSES);
}

export function workerLimits(): { codeRangeSizeMb: number } | undefined {
  return isAddressLimited() ? { codeRangeSizeMb: WORKER_CODE_MB } : undefined;
}

/** How to start Node so that it is sparing of addresses; nothing where there is no need, or no way. */
export function sparingStart(): { execArgv: string[]; env: NodeJS.ProcessEnv } | undefined {
  if (!isAddressLimited() || !process.allowedNodeEnvironmentFlags.has(CHECKED_ACCESS_FLAG)) return undefined;
  // glibc would reserve 64 MB for each thread's allocations.
  return { execArgv: [CHECKED_ACCESS_FLAG], env: { MALLOC_ARENA_MAX: "2", ...process.env } };
}
