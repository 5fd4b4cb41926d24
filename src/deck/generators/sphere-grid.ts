import type { Vector3 } from "../../math/geometry.js";

/** A grid has no more cells than this for each sphere, however dilute they are. */
const CELLS_PER_SPHERE = 4;

/** A list of integers that grows as needed. */
export class IntegerList {
  items = new Int32Array(64);
  length = 0;

  push(value: number): void {
    if (this.length === this.items.length) {
      const longer = new Int32Array(2 * this.length);
      longer.set(this.items);
      this.items = longer;
    }
    this.items[this.length++] = value;
  }
}

/**
 * Finds the spheres near a place. Each is entered in every cell that its bounding cube meets, so sizes may differ
 * widely. The cells repeat beyond the box, which serves periodic walls and does no harm at hard ones.
 */
export class SphereGrid {
  /** What `search` found: each sphere once. */
  readonly found = new IntegerList();
  private readonly counts: number[];
  private readonly heads: Int32Array;
  /** Pairs of a sphere and the place of the next pair in its cell. */
  private readonly links = new IntegerList();
  private readonly cells = new IntegerList();
  private readonly lastSearch: Float64Array;
  private readonly spans = new Int32Array(6);
  private searches = 0;

  /** @param side The least side of a cell. */
  constructor(
    private readonly half: Vector3,
    side: number,
    capacity: number,
  ) {
    const countsFor = (width: number): number[] =>
      half.map((size) => Math.max(1, Math.floor((2 * size) / width)));
    const total = ([x, y, z]: number[]): number => x * y * z;
    let width = side;
    while (total(countsFor(width)) > CELLS_PER_SPHERE * capacity) width *= 1.25;
    this.counts = countsFor(width);
    this.heads = new Int32Array(total(this.counts)).fill(-1);
    this.lastSearch = new Float64Array(capacity);
  }

  clear(): void {
    this.heads.fill(-1);
    this.links.length = 0;
  }

  insert(sphere: number, centres: Float64Array, reach: number): void {
    const { cells, heads, links } = this;
    this.cover(centres, 3 * sphere, reach);
    for (let c = 0; c < cells.length; c++) {
      links.push(sphere);
      links.push(heads[cells.items[c]]);
      heads[cells.items[c]] = links.length - 2;
    }
  }

  /** Finds at least those spheres that come within `reach` of the point at `at`. */
  search(points: Float64Array, at: number, reach: number): void {
    const { cells, heads, found, lastSearch } = this;
    const links = this.links.items;
    const search = ++this.searches;
    this.cover(points, at, reach);
    found.length = 0;
    for (let c = 0; c < cells.length; c++) {
      for (let link = heads[cells.items[c]]; link >= 0; link = links[link + 1]) {
        if (lastSearch[links[link]] === search) continue;
        lastSearch[links[link]] = search;
        found.push(links[link]);
      }
    }
  }

  private cover(points: Float64Array, at: number, reach: number): void {
    const { counts, half, spans, cells } = this;
    for (let axis = 0; axis < 3; axis++) {
      const count = counts[axis];
      const density = count / (2 * half[axis]);
      const first = Math.floor((points[at + axis] - reach) * density);
      const last = Math.floor((points[at + axis] + reach) * density);
      spans[axis] = first - count * Math.floor(first / count);
      spans[3 + axis] = spans[axis] + Math.min(count, last - first + 1);
    }
    const [nx, ny, nz] = [counts[0], counts[1], counts[2]];
    cells.length = 0;
    for (let i = spans[0]; i < spans[3]; i++) {
      for (let j = spans[1]; j < spans[4]; j++) {
        const row = ((i < nx ? i : i - nx) * ny + (j < ny ? j : j - ny)) * nz;
        for (let k = spans[2]; k < spans[5]; k++) cells.push(row + (k < nz ? k : k - nz));
      }
    }
  }
}
