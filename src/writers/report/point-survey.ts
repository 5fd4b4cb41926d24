import { brief, type Cells, type Figure } from "./figure.js";

/** A map keeps at most this many cells along an axis, so that its picture stays near 100 kB. */
const MOST_CELLS = 320;
/** A curve keeps at most this many points. */
const MOST_STEPS = 2000;
/** Past this many distinct coordinates, an axis is taken to be irregular. */
const MOST_LEVELS = 20_000;

export interface MapLabels {
  readonly title: string;
  readonly valueLabel: string;
  /** A name and a unit for each coordinate. */
  readonly axes: readonly (readonly [name: string, unit: string])[];
}

/** Takes a value at each point, and then draws them. */
export interface Sampler {
  add(point: ArrayLike<number>, value: number): void;
  figure(labels: MapLabels): Figure;
}

/** Learns from one pass over a map's points how to draw it, in memory that does not grow with them. */
export class PointSurvey {
  private readonly levels = [0, 1, 2].map(() => new Set<number>());
  private readonly low = [Infinity, Infinity, Infinity];
  private readonly high = [-Infinity, -Infinity, -Infinity];
  private count = 0;

  add(point: ArrayLike<number>): void {
    this.count++;
    for (let axis = 0; axis < 3; axis++) {
      if (this.levels[axis].size < MOST_LEVELS) this.levels[axis].add(point[axis]);
      this.low[axis] = Math.min(this.low[axis], point[axis]);
      this.high[axis] = Math.max(this.high[axis], point[axis]);
    }
  }

  /** A curve along a line, a map of a plane, the middle slice of a box, or scattered points seen from one side. */
  sampler(): Sampler {
    const { levels, low, high } = this;
    const isGrid = levels.reduce((product, { size }) => product * size, 1) <= this.count;
    const reach = (axis: number): number => (isGrid ? levels[axis].size : high[axis] - low[axis]);
    const [widest, second, across] = [0, 1, 2].sort((a, b) => reach(b) - reach(a));
    if (levels[second].size === 1) return this.binned([widest], MOST_STEPS, () => true);
    const plane = [widest, second].sort();
    const most = isGrid
      ? MOST_CELLS
      : Math.min(MOST_CELLS, Math.max(24, Math.ceil(Math.sqrt(this.count / 2))));
    if (!isGrid && levels[across].size > 1) return this.binned(plane, most, () => true, { across });
    const level = [...levels[across]].sort((a, b) => a - b)[levels[across].size >> 1];
    return this.binned(plane, most, (point) => point[across] === level, { across, level });
  }

  /** The lowest and the highest coordinate are the centres of the outer cells. */
  private cells(axis: number, most: number, isRegular: boolean): Cells {
    const { size } = this.levels[axis];
    const count = isRegular ? Math.min(size, most) : most;
    const half = (this.high[axis] - this.low[axis]) / (2 * Math.max(1, (isRegular ? size : most) - 1)) || 0.5;
    return { low: this.low[axis] - half, high: this.high[axis] + half, count };
  }

  private isEvenlySpaced(axis: number): boolean {
    const sorted = [...this.levels[axis]].sort((a, b) => a - b);
    const step = (this.high[axis] - this.low[axis]) / (sorted.length - 1);
    return sorted.every((level, at) => Math.abs(level - this.low[axis] - at * step) < step / 4);
  }

  /** Each cell has the mean of its points. */
  private binned(
    shown: readonly number[],
    most: number,
    accepts: (point: ArrayLike<number>) => boolean,
    cut?: { readonly across: number; readonly level?: number },
  ): Sampler {
    const cells = shown.map((axis) => this.cells(axis, most, this.isEvenlySpaced(axis)));
    const size = cells.reduce((product, { count }) => product * count, 1);
    const [sums, places, counts] = [0, 1, 2].map(() => new Float64Array(size));
    const cellOf = (point: ArrayLike<number>, at: number): number =>
      Math.floor(((point[shown[at]] - cells[at].low) / (cells[at].high - cells[at].low)) * cells[at].count);
    return {
      add(point, value): void {
        if (!accepts(point) || Number.isNaN(value)) return;
        const cell = cellOf(point, 0) + (cut ? cells[0].count * cellOf(point, 1) : 0);
        sums[cell] += value;
        places[cell] += point[shown[0]];
        counts[cell]++;
      },
      figure({ title, valueLabel, axes }): Figure {
        const values = sums.map((sum, cell) => sum / counts[cell]);
        const [xLabel, yLabel] = shown.map((axis) => `${axes[axis][0]} (${axes[axis][1]})`);
        const notes = counts.some((count) => count > 1)
          ? ["Neighbouring points are averaged, which lowers sharp peaks."]
          : [];
        if (!cut) {
          const filled = [...counts.keys()].filter((cell) => counts[cell] > 0);
          const series = [
            {
              label: "",
              x: filled.map((cell) => places[cell] / counts[cell]),
              y: filled.map((cell) => values[cell]),
            },
          ];
          return {
            kind: "lines",
            title,
            xLabel,
            yLabel: valueLabel,
            series,
            mayBeLogarithmic: true,
            note: notes.join(" "),
          };
        }
        const [name, unit] = axes[cut.across] ?? [];
        if (name)
          notes.unshift(
            cut.level === undefined
              ? `All points, seen along ${name}.`
              : `The plane ${name} = ${brief(cut.level)} (${unit}).`,
          );
        return {
          kind: "map",
          title,
          xLabel,
          yLabel,
          valueLabel,
          columns: cells[0],
          rows: cells[1],
          values,
          note: notes.join(" "),
        };
      },
    };
  }
}
