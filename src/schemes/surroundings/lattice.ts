import { Refusal } from "../../config/diagnostic.js";
import type { Lateral, LatticeVectors } from "../../config/surroundings.js";

/** A point of a lattice, or of its reciprocal, as seen from some place in the plane. */
export interface LatticePoint {
  readonly indices: readonly [number, number];
  /** The place plus the lattice vector. */
  readonly x: number;
  readonly y: number;
  readonly length: number;
}

/** A sum over more points than this would take hours. */
const MOST_POINTS = 2e6;

/** The whole multiples of two vectors in the plane. */
export class Lattice {
  readonly area: number;
  /** The vectors bᵢ with aᵢ·bⱼ = δᵢⱼ. */
  private readonly duals: LatticeVectors;

  constructor(readonly vectors: LatticeVectors) {
    const [[ax, ay], [bx, by]] = vectors;
    const determinant = ax * by - ay * bx;
    this.area = Math.abs(determinant);
    this.duals = [
      [by / determinant, -bx / determinant],
      [-ay / determinant, ax / determinant],
    ];
  }

  reciprocal(): Lattice {
    const [first, second] = this.duals.map(([x, y]): Lateral => [2 * Math.PI * x, 2 * Math.PI * y]);
    return new Lattice([first, second]);
  }

  /** The length of the shortest vector, which is at most √(2A/√3). */
  spacing(): number {
    const lengths = this.within([0, 0], 1.1 * Math.sqrt(this.area)).map(({ length }) => length);
    return lengths.reduce((least, length) => (length > 0 ? Math.min(least, length) : least), Infinity);
  }

  /** The ranges of i and j that `within` goes through. @throws Refusal if they hold too many points. */
  spans([x0, y0]: Lateral, radius: number): { low: number; high: number }[] {
    const [first, second] = this.duals.map(([x, y]) => {
      const [middle, reach] = [-(x * x0 + y * y0), radius * Math.hypot(x, y)];
      return { low: Math.ceil(middle - reach), high: Math.floor(middle + reach) };
    });
    if (!((first.high - first.low + 1) * (second.high - second.low + 1) <= MOST_POINTS)) {
      throw new Refusal({
        code: "too-large",
        cause: `A sum over this lattice has more than ${MOST_POINTS} terms: its cell is too many wavelengths wide, or too narrow for its length.`,
        remedy: "Take a smaller or a squarer cell, or leave out the lattice.",
      });
    }
    return [first, second];
  }

  /** The points place + i·a + j·b that lie nearer to the origin than `radius`. */
  within([x0, y0]: Lateral, radius: number): LatticePoint[] {
    const [[ax, ay], [bx, by]] = this.vectors;
    const [first, second] = this.spans([x0, y0], radius);
    const points: LatticePoint[] = [];
    for (let i = first.low; i <= first.high; i++) {
      for (let j = second.low; j <= second.high; j++) {
        const x = x0 + i * ax + j * bx;
        const y = y0 + i * ay + j * by;
        const length = Math.sqrt(x * x + y * y);
        if (length < radius) points.push({ indices: [i + 0, j + 0], x, y, length });
      }
    }
    return points;
  }
}
