import type { Results } from "../../config/results.js";
import type { RunConfig } from "../../config/run-config.js";

/** Row-major. */
export interface Values {
  readonly shape: readonly number[];
  readonly data: Float64Array;
}

/** One named array of `--hdf5` and of the library. Its name, unit and axes are public, and may not change. */
export interface Quantity {
  /** L stands for the run's unit of length. */
  readonly unit: string;
  /** Their names, with blanks between. A result has the axis `wavelength` before these. */
  readonly axes: string;
  readonly description: string;
  /** Too large to gather in memory before it is written. */
  readonly isLarge?: boolean;
  /** Undefined if the run does not have it. */
  of(config: RunConfig, results: Results): Values | undefined;
}

export type Quantities = Readonly<Record<string, Quantity>>;

/** The array whose element (i, j, …) is `at(i, j, …)`. */
export function tabulate(shape: readonly number[], at: (...index: number[]) => number): Values {
  const data = new Float64Array(shape.reduce((product, size) => product * size, 1));
  const index = shape.map(() => 0);
  for (let place = 0; place < data.length; place++) {
    data[place] = at(...index);
    for (let axis = shape.length - 1; axis >= 0 && ++index[axis] === shape[axis]; axis--) index[axis] = 0;
  }
  return { shape, data };
}

export const scalar = (value?: number): Values | undefined =>
  value === undefined ? undefined : { shape: [], data: Float64Array.of(value) };

export const vector = (values?: ArrayLike<number>): Values | undefined =>
  values && { shape: [values.length], data: Float64Array.from(values) };

/** Axes `incidence` and `polarisation`, then `rest`. `at` is given the number of the illumination first. */
export function byIllumination(
  { incidences, polarisations }: RunConfig,
  rest: readonly number[],
  at: (illumination: number, ...index: number[]) => number,
): Values {
  const { data } = tabulate([incidences.length * polarisations.length, ...rest], at);
  return { shape: [incidences.length, polarisations.length, ...rest], data };
}
