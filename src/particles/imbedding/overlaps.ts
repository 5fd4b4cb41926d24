import type { Backend } from "../../linalg/backend.js";
import { type Dense, denseZeros, part, product } from "./dense.js";
import type { ColumnGroup, Component } from "./harmonics.js";
import type { Spectrum, SphereGrid } from "./sphere-grid.js";

/** The matrix ∫ left · F · right dΩ, for a function F given by its spectrum. */
export type Overlap = readonly [left: Component, spectrum: Spectrum, right: Component];

/** Integrates products of harmonics, as one matrix product for each function of φ. */
export class Overlaps {
  private readonly weights: Float64Array;
  private readonly weighted: Dense;

  /** `largest` is the most rows that a result will have. */
  constructor(
    private readonly backend: Backend,
    private readonly grid: SphereGrid,
    largest: number,
  ) {
    this.weights = new Float64Array(grid.angles.length);
    this.weighted = denseZeros(grid.angles.length, largest, 1);
  }

  /** Overwrites `target`, or at least its upper triangle, with a sum of overlaps. */
  integrate(target: Dense, extent: "upper" | "whole", terms: readonly Overlap[]): void {
    const size = this.weights.length;
    for (const [term, [left, spectrum, right]] of terms.entries()) {
      for (const column of right.groups) {
        const rows = extent === "upper" ? column.start + column.count : target.rows;
        for (const row of left.groups) {
          if (row.start >= rows) break;
          this.integrateAzimuth(spectrum, row, column);
          this.weigh(left.table, row);
        }
        product(
          this.backend,
          part(target, 0, column.start, rows, column.count),
          part(this.weighted, 0, 0, size, rows),
          part(right.table, 0, column.start, size, column.count),
          { left: "transpose", accumulate: term > 0 },
        );
      }
    }
  }

  /** A product of sines or cosines of mφ and m′φ is half a sum of those of (m − m′)φ and (m + m′)φ. */
  private integrateAzimuth(spectrum: Spectrum, row: ColumnGroup, column: ColumnGroup): void {
    const { weights } = this;
    const sine = row.sine !== column.sine;
    weights.fill(0);
    for (let side = -1; side <= 1; side += 2) {
      const mu = row.m + side * column.m;
      if (mu % this.grid.symmetry.fold !== 0) continue;
      const start = ((2 * Math.abs(mu)) / this.grid.symmetry.fold + Number(sine)) * weights.length;
      const sign = (column.sine ? side : 1) * (sine ? Math.sign(mu) : row.sine ? -1 : 1);
      for (let j = 0; j < weights.length; j++) weights[j] += 0.5 * sign * spectrum[start + j];
    }
  }

  private weigh({ data: table }: Dense, { start, count }: ColumnGroup): void {
    const { weights } = this;
    const size = weights.length;
    const weighted = this.weighted.data;
    for (let at = start * size; at < (start + count) * size; at += size) {
      for (let j = 0; j < size; j++) weighted[at + j] = weights[j] * table[at + j];
    }
  }
}
