import type { Lateral } from "../../config/surroundings.js";
import { type Complex, complex, phase } from "../../math/complex.js";
import { StackWaves } from "./fresnel.js";
import type { Lattice, LatticePoint } from "./lattice.js";
import type { Stack } from "./stack.js";

/** The plane waves of one diffraction order. */
export interface Order extends LatticePoint {
  readonly azimuth: number;
  readonly waves: StackWaves;
}

/** A lattice in a stack, whose cell at R holds the fields of the first cell times exp(iκ·R). */
export class BlochWaves {
  /** @param azimuth That of κ, which says where θ̂ points even when κ is zero. */
  constructor(
    readonly stack: Stack,
    readonly lattice: Lattice,
    private readonly lateral: Lateral,
    private readonly azimuth: number,
  ) {}

  phaseAt(x: number, y: number): Complex {
    return phase(this.lateral[0] * x + this.lateral[1] * y);
  }

  /** The orders with |κ + G| below `reach`. Every sum takes them from here, so that all move a grazing one alike. */
  orders(reach: number): Order[] {
    const { stack } = this;
    return this.lattice
      .reciprocal()
      .within(this.lateral, reach)
      .map((point) => ({
        ...point,
        azimuth: point.length > 0 ? Math.atan2(point.y, point.x) : this.azimuth,
        waves: new StackWaves(stack, complex(stack.offGrazing(point.length))),
      }));
  }
}
