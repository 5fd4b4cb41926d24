// Loading of the AssemblyScript kernels. A kernel's asconfig.json sets `"importMemory": true` and
// `"runtime": "stub"`. One that runs in shared memory also sets `"sharedMemory": true`,
// `"maximumMemory": 65536` and enables "threads"; it must keep no static scratch data, which all threads would share.

const PAGE = 65536;
/** The first page is left to the kernel's static data. */
const FIRST_ADDRESS = PAGE;
/** A cache line, so that threads which write neighbouring allocations do not contend. */
const ALIGNMENT = 64;
/** What a heap can hold: WebAssembly addresses have 32 bits. */
export const LARGEST_HEAP = 2 ** 32 - FIRST_ADDRESS;

/**
 * A WebAssembly memory with a bump allocator. It never grows, so views of it stay valid; ask for plenty,
 * since pages that are never touched cost nothing. The address of an array is its `byteOffset`.
 */
export class Heap {
  /** If shared, this may be part of a task's input. */
  readonly memory: WebAssembly.Memory;
  /** The next free address. Set it back to an earlier value to free all that was allocated since. */
  top = FIRST_ADDRESS;
  readonly #end: number;

  constructor(bytes: number, { shared = false } = {}) {
    if (bytes > LARGEST_HEAP) throw new RangeError(`${bytes} bytes do not fit a WebAssembly memory.`);
    const pages = Math.ceil((FIRST_ADDRESS + bytes) / PAGE);
    this.memory = new WebAssembly.Memory({ initial: pages, maximum: pages, shared });
    this.#end = pages * PAGE;
  }

  /** The address of `bytes` bytes, rounded up to 64. They are zero unless they were used and freed before. */
  allocate(bytes: number): number {
    const address = this.top;
    const top = address + Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;
    if (top > this.#end) throw new RangeError(`The heap has no room for ${bytes} more bytes.`);
    this.top = top;
    return address;
  }

  doubles(length: number): Float64Array {
    return new Float64Array(this.memory.buffer, this.allocate(8 * length), length);
  }

  integers(length: number): Int32Array {
    return new Int32Array(this.memory.buffer, this.allocate(4 * length), length);
  }
}

/** The functions of a kernel, at work in `memory`. Keep them for the thread with `Engine.keep`. */
export function loadKernel<Exports>(binary: Uint8Array<ArrayBuffer>, memory: WebAssembly.Memory): Exports {
  const abort = (): never => {
    throw new Error("A WebAssembly kernel failed an assertion.");
  };
  return new WebAssembly.Instance(new WebAssembly.Module(binary), { env: { memory, abort } })
    .exports as Exports;
}
