import type { ComplexMatrix } from "../../linalg/matrix.js";

/**
 * Memory that one solver after another uses for its matrices. The first touch of fresh pages, and collecting them
 * again, would take a third of the time of a spectrum.
 */
export class Arena {
  private readonly rooms: Float64Array[] = [];
  private tenant?: ArenaLease;

  /** Takes the memory from whoever had it. */
  lease(): ArenaLease {
    let next = 0;
    const lease: ArenaLease = {
      check: () => {
        if (this.tenant !== lease)
          throw new Error("A solver was used after a later one took over its memory.");
      },
      numbers: (length) => {
        if (!(this.rooms[next]?.length >= length)) this.rooms[next] = new Float64Array(length);
        return this.rooms[next++].subarray(0, length).fill(0);
      },
      zeros: (rows, columns) => ({ rows, columns, stride: rows, data: lease.numbers(2 * rows * columns) }),
    };
    this.tenant = lease;
    return lease;
  }
}

export interface ArenaLease {
  /** Throws if the memory has passed on. */
  check(): void;
  /** Zeros. */
  numbers(length: number): Float64Array;
  zeros(rows: number, columns: number): ComplexMatrix;
}
