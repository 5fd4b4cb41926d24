import binary from "#generated/kernels/translation";
import type { Engine, Task } from "../../linalg/engine.js";
import { Heap, LARGEST_HEAP, loadKernel } from "../../linalg/kernel.js";

/** See kernels/translation for the arguments. */
export type TranslationKernel = Record<
  "setMedium" | "setTables" | "fillConstants" | "runLinks" | "clear" | "sumCopies",
  (...values: number[]) => void
> &
  Record<"setScratch" | "constantBytes", (...values: number[]) => number>;

/** The bits of the kernel's modes. */
export const TO_FIRST = 1;
export const TO_SECOND = 2;
export const OUTGOING = 4;
export const HUB = 8;

/** Pages that are never touched cost nothing, so most runs need no second heap. */
const FIRST_BYTES = 2 ** 26;

/** The memory in which this thread's products take place, one at a time. Its team shares it. */
export class Workspace {
  heap = new Heap(FIRST_BYTES, { shared: true });
  kernel = loadKernel<TranslationKernel>(binary, this.heap.memory);
  /** Stands for whoever laid out the heap last. */
  tenant?: symbol;
  readonly #bottom = this.heap.top;
  #bytes = FIRST_BYTES;

  /** Empties the heap for a new tenant, with room for so many bytes. */
  lease(tenant: symbol, bytes: number): void {
    this.tenant = tenant;
    this.heap.top = this.#bottom;
    if (bytes <= this.#bytes) return;
    try {
      this.#bytes = Math.min(LARGEST_HEAP, 4 * bytes);
      this.heap = new Heap(this.#bytes, { shared: true });
    } catch {
      // A limit on addresses counts untouched pages too.
      this.#bytes = Math.min(LARGEST_HEAP, bytes);
      this.heap = new Heap(this.#bytes, { shared: true });
    }
    this.kernel = loadKernel(binary, this.heap.memory);
  }
}

export const createWorkspace = (): Workspace => new Workspace();

/** A call of the kernel, as data. */
export type Call = readonly [name: keyof TranslationKernel, ...values: number[]];

function perform(kernel: TranslationKernel, calls: readonly Call[]): void {
  for (const [name, ...values] of calls) kernel[name](...values);
}

/** The kernel in the memory of the thread that leads the team. That memory is only ever replaced by a larger one. */
const createGuest = (): { bytes?: number; kernel?: TranslationKernel } => ({});

export const translationShare: Task<{ memory: WebAssembly.Memory; calls: readonly Call[] }, void> = {
  name: "schemes/coupling/share",
  run({ memory, calls }, engine): void {
    const guest = engine.keep(createGuest);
    if (!guest.kernel || guest.bytes !== memory.buffer.byteLength) {
      guest.kernel = loadKernel<TranslationKernel>(binary, memory);
      guest.bytes = memory.buffer.byteLength;
    }
    perform(guest.kernel, calls);
  },
};

/** Runs each list of calls on a thread of its own. */
export function performShares(engine: Engine, shares: readonly (readonly Call[])[]): void {
  const { heap, kernel } = engine.keep(createWorkspace);
  if (shares.length === 1) perform(kernel, shares[0]);
  else
    engine.team.map(
      translationShare,
      shares.map((calls) => ({ memory: heap.memory, calls })),
    );
}
