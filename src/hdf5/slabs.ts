/** A box within an array of any rank. */
export interface Slab {
  readonly start: readonly number[];
  readonly shape: readonly number[];
}

/** The entries that pass to or from a file at a time: 16 MB of complex numbers. */
export const SLAB_ENTRIES = 2 ** 20;

export const entryCount = (shape: readonly number[]): number =>
  shape.reduce((product, length) => product * length, 1);

/**
 * The shape of a slab of about so many entries. The last axes are taken whole, so that a slab is one stretch of a
 * row-major array; with `grain`, it is made of whole boxes of that shape instead.
 */
export function slabShape(
  shape: readonly number[],
  grain: readonly number[] = shape.map(() => 1),
  entries: number = SLAB_ENTRIES,
): number[] {
  const slab = shape.map((length, axis) => Math.max(1, Math.min(length, grain[axis])));
  for (let axis = shape.length - 1; axis >= 0; axis--) {
    const grains = Math.ceil(shape[axis] / slab[axis]);
    const pieces = Math.ceil(grains / Math.max(1, Math.floor(entries / entryCount(slab))));
    if (grains > 0) slab[axis] = Math.min(shape[axis], slab[axis] * Math.ceil(grains / pieces));
    if (pieces > 1) break;
  }
  return slab;
}

/** The slabs that cover an array, in row-major order. Those at its far edges may be smaller than `slab`. */
export function* slabsOf(
  shape: readonly number[],
  slab: readonly number[] = slabShape(shape),
): Iterable<Slab> {
  if (shape.length === 0) return yield { start: [], shape: [] };
  for (let first = 0; first < shape[0]; first += slab[0]) {
    for (const rest of slabsOf(shape.slice(1), slab.slice(1)))
      yield { start: [first, ...rest.start], shape: [Math.min(slab[0], shape[0] - first), ...rest.shape] };
  }
}
