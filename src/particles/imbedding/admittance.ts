import type { Backend } from "../../linalg/backend.js";
import { ELECTRIC } from "../../waves/modes.js";
import { addToDiagonal, type Dense, denseZeros, part, type Width } from "./dense.js";
import { eliminate, invertSymmetric } from "./symmetric-inverse.js";
import { placesUpTo, type Wave } from "./symmetry.js";
import { FRESH, GAIN, gapIndex, OFFSET, POLE, SHEAR } from "./transfers.js";

/**
 * The admittance Y of all that lies inside a sphere, for the waves of one class up to one order. qᵀYq is the action
 * of the field inside. A shell adds its own action, and the field within it is then eliminated.
 */
export class Admittance {
  /** The action of a shell: rows for its radial field, then for the tangential one. */
  private readonly action: Dense;
  readonly matrix: Dense;
  /** The action's rows for the tangential and the radial field of each electric wave. */
  private readonly tangentialRows: Int32Array;
  private readonly radialRows: Int32Array;

  /** Starts as zero. The scalar harmonics are those of the electric waves, after n = 0 if the class holds it. */
  constructor(
    private readonly backend: Backend,
    readonly waves: readonly Wave[],
    private readonly scalarCount: number,
    width: Width,
  ) {
    const size = scalarCount + waves.length;
    this.action = denseZeros(size, size, width);
    this.matrix = part(this.action, scalarCount, scalarCount, waves.length, waves.length);
    const electric = waves.flatMap(({ type }, place) => (type === ELECTRIC ? [place] : []));
    const hasMonopole = scalarCount > electric.length;
    this.tangentialRows = Int32Array.from(electric, (place) => scalarCount + place);
    this.radialRows = Int32Array.from(electric, (_, i) => i + Number(hasMonopole));
  }

  /** Takes over the admittance of the waves up to `order`, and starts the others from the gap's table. */
  inherit(previous: Admittance | undefined, order: number, gap: Float64Array): void {
    const { width, stride, data } = this.matrix;
    for (const [i, { type, n }] of this.waves.entries()) {
      const at = gapIndex(type, n) + FRESH;
      if (n > order) addToDiagonal(this.matrix, i, gap[at], gap[at + 1]);
    }
    if (!previous) return;
    const places = Int32Array.from(placesUpTo(this.waves, order));
    const source = previous.matrix;
    for (let j = 0; j < places.length; j++) {
      for (let i = 0; i < places.length; i++) {
        const to = width * (places[i] + places[j] * stride);
        const from = width * (i + j * source.stride);
        data[to] = source.data[from];
        data[to + width - 1] = source.data[from + width - 1];
      }
    }
  }

  crossGap(gap: Float64Array): void {
    const { matrix, waves } = this;
    const { width, stride, data } = matrix;
    const gains = new Float64Array(width * waves.length);
    for (const [i, { type, n }] of waves.entries()) {
      addToDiagonal(matrix, i, gap[gapIndex(type, n) + POLE]);
      gains.fill(gap[gapIndex(type, n) + GAIN], width * i, width * (i + 1));
    }
    invertSymmetric(this.backend, matrix);
    for (const [j, { type, n }] of waves.entries()) {
      const column = width * j * stride;
      const factor = -gains[width * j];
      for (let i = 0; i < gains.length; i++) data[column + i] *= factor * gains[i];
      addToDiagonal(matrix, j, gap[gapIndex(type, n) + OFFSET]);
    }
  }

  /** `gap` is the table of the gap below the shell. */
  crossShell(gap: Float64Array, subtractPermittivity: (action: Dense) => void): void {
    const { action, scalarCount, waves } = this;
    const { width, stride, data } = action;
    for (let j = 0; j < stride; j++) {
      data.fill(0, width * j * stride, width * (j * stride + (j < scalarCount ? stride : scalarCount)));
    }
    const shears = Float64Array.from(
      this.tangentialRows,
      (row) => gap[gapIndex(ELECTRIC, waves[row - scalarCount].n) + SHEAR],
    );
    this.shear(shears);
    subtractPermittivity(action);
    this.shear(shears);
    eliminate(this.backend, action, scalarCount);
  }

  /** Moves the tangential variable outward by half a shell: q_old = q − shear · (radial field). */
  private shear(shears: Float64Array): void {
    const { tangentialRows, radialRows } = this;
    const { width, stride, data } = this.action;
    const height = width * stride;
    for (let k = 0; k < shears.length; k++) {
      const to = radialRows[k] * height;
      const from = tangentialRows[k] * height;
      const shear = shears[k];
      for (let i = 0; i < height; i++) data[to + i] -= shear * data[from + i];
    }
    for (let column = 0; column < data.length; column += height) {
      for (let at = column; at < column + width; at++) {
        for (let k = 0; k < shears.length; k++) {
          data[at + width * radialRows[k]] -= shears[k] * data[at + width * tangentialRows[k]];
        }
      }
    }
  }
}
