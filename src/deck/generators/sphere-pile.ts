import { type Container, periodsOf, sphereVolume, squaredDistance, volumeOf } from "./container.js";
import { cubeRoot } from "./portable-math.js";
import { IntegerList, SphereGrid } from "./sphere-grid.js";

/** The side of the grid's cells, in mean radii. */
const CELL_SIDE = 3;

/** Spheres in their container, while they are being packed. */
export class SpherePile {
  /** x, y, z of each sphere. Along a periodic axis they may be any number of periods out. */
  readonly centres: Float64Array;
  readonly periods: Float64Array;
  readonly grid: SphereGrid;
  /** Of a sphere of the mean volume. */
  readonly meanRadius: number;
  readonly fraction: number;
  /** What `findPairs` found: two spheres for each pair. */
  readonly pairs = new IntegerList();

  /** @param firstFixed Sphere 0 stays at the origin. */
  constructor(
    readonly container: Container,
    readonly radii: Float64Array,
    readonly firstFixed: boolean,
  ) {
    const volume = radii.reduce((sum, radius) => sum + sphereVolume(radius), 0);
    this.centres = new Float64Array(3 * radii.length);
    this.periods = periodsOf(container);
    this.meanRadius = cubeRoot(volume / (radii.length * sphereVolume(1)));
    this.fraction = volume / volumeOf(container);
    this.grid = new SphereGrid(container.half, CELL_SIDE * this.meanRadius, radii.length);
  }

  /** The pairs that would overlap at these points if each radius were multiplied by `scale`, and `skin` added. */
  findPairs(points: Float64Array, scale: number, skin: number): void {
    const { grid, radii, pairs, periods } = this;
    grid.clear();
    pairs.length = 0;
    for (let i = 0; i < radii.length; i++) {
      const reach = scale * radii[i] + skin;
      grid.search(points, 3 * i, reach);
      for (let at = 0; at < grid.found.length; at++) {
        const j = grid.found.items[at];
        const limit = reach + scale * radii[j] + skin;
        if (squaredDistance(points, 3 * i, points, 3 * j, periods) >= limit * limit) continue;
        pairs.push(i);
        pairs.push(j);
      }
      grid.insert(i, points, reach);
    }
  }
}
