/** Row-major, in nm, and without the axis of the wavelength. */
export interface NamedArray {
  readonly shape: readonly number[];
  readonly data: Float64Array;
}

/** By the names of docs/loading-results.md. `phase_function` is element 11 of `phase_matrix`. */
export type Arrays = Record<string, NamedArray>;

/** Visits every index of a shape, in row-major order. The list that it passes is reused. */
export function forEachIndex(shape: readonly number[], visit: (index: readonly number[]) => void): void {
  const index = shape.map(() => 0);
  for (let left = shape.reduce((product, size) => product * size, 1); left > 0; left--) {
    visit(index);
    for (let axis = shape.length - 1; axis >= 0 && ++index[axis] === shape[axis]; axis--) index[axis] = 0;
  }
}

export function tabulated(shape: readonly number[], of: (...index: number[]) => number): NamedArray {
  const values: number[] = [];
  forEachIndex(shape, (index) => values.push(of(...index)));
  return { shape, data: Float64Array.from(values) };
}

/** Indices beyond the array's own axes are not used. */
export function valueAt({ shape, data }: NamedArray, index: readonly number[]): number {
  let at = 0;
  for (let axis = 0; axis < shape.length; axis++) at = at * shape[axis] + index[axis];
  return data[at];
}
