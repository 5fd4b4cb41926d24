import { cross, dot, length, minus, plus, times, type Vector3 } from "../../math/geometry.js";
import { squaredDistance } from "./container.js";
import type { RandomNumbers } from "./random-numbers.js";
import { SphereGrid } from "./sphere-grid.js";

/** Touching unit spheres are set this far apart, so that the rounding of later turns never makes them overlap. */
export const CONTACT = 2 + 2e-10;

/** Draws of a contact before a separation counts as out of reach: so many, and so many more for each sphere. */
const DRAWS = { least: 300, perSphere: 30 };

const NO_PERIODS = new Float64Array(3);

type Frame = readonly [Vector3, Vector3, Vector3];

/** Right-handed unit vectors, the first along `axis`, and turned about it at random. */
function frameAlong(axis: Vector3, random: RandomNumbers): Frame {
  const first = length(axis) > 0 ? times(axis, 1 / length(axis)) : random.direction();
  for (;;) {
    const across = cross(first, random.direction());
    // A short product would not be square to `first` to all digits.
    if (length(across) < 0.1) continue;
    const second = times(across, 1 / length(across));
    return [first, second, cross(first, second)];
  }
}

const extentOf = (centres: readonly Vector3[]): number =>
  centres.reduce((most, centre) => Math.max(most, length(centre)), 0);

/** Joins two clusters of unit spheres, each given about its own centre of mass. */
export class ClusterJoiner {
  private readonly grid: SphereGrid;
  private readonly fixedCentres: Float64Array;
  private readonly extents: readonly [fixed: number, moving: number];
  private readonly point = new Float64Array(3);

  constructor(
    private readonly fixed: readonly Vector3[],
    private readonly moving: readonly Vector3[],
    private readonly random: RandomNumbers,
  ) {
    this.extents = [extentOf(fixed), extentOf(moving)];
    const half = this.extents[0] + 1;
    // The cells repeat, so a small box of small cells serves a sparse cluster as a hash table would.
    const box = Math.min(half, 2 * Math.ceil(Math.sqrt(Math.sqrt(fixed.length))) + 2);
    this.grid = new SphereGrid([box, box, box], 2, fixed.length);
    this.fixedCentres = Float64Array.from(fixed.flat());
    for (let i = 0; i < fixed.length; i++) this.grid.insert(i, this.fixedCentres, 1);
  }

  /** The separation at which only the two outermost spheres can touch. */
  get widest(): number {
    return this.extents[0] + this.extents[1] + CONTACT;
  }

  /**
   * Both clusters about their common centre, with their own centres `separation` apart, a sphere of each in contact
   * and no overlap; undefined if no such place is found.
   */
  join(separation: number): Vector3[] | undefined {
    const { fixed, moving, random, extents } = this;
    const outer = (centres: readonly Vector3[], other: number): number[] =>
      [...centres.keys()].filter((i) => length(centres[i]) + other + CONTACT >= separation);
    const [hosts, guests] = [outer(fixed, extents[1]), outer(moving, extents[0])];
    if (hosts.length === 0 || guests.length === 0) return undefined;
    const total = fixed.length + moving.length;
    for (let draw = DRAWS.least + DRAWS.perSphere * total; draw > 0; draw--) {
      const contact = plus(fixed[hosts[random.below(hosts.length)]], times(random.direction(), CONTACT));
      const guest = guests[random.below(guests.length)];
      const place = this.placement(contact, moving[guest], separation);
      if (!place || this.overlaps(place, guest)) continue;
      const all = [...fixed, ...moving.map(place)];
      const centre = times(all.reduce(plus), 1 / total);
      return all.map((position) => minus(position, centre));
    }
    return undefined;
  }

  /** A rigid motion that takes `guest` to `contact`, and the moving centre to `separation` from the fixed one. */
  private placement(
    contact: Vector3,
    guest: Vector3,
    separation: number,
  ): ((position: Vector3) => Vector3) | undefined {
    const [near, arm] = [length(contact), length(guest)];
    const along = (separation * separation + near * near - arm * arm) / (2 * near);
    if (!(Math.abs(along) <= separation)) return undefined;
    const [towards, aside] = frameAlong(contact, this.random);
    const centre = plus(
      times(towards, along),
      times(aside, Math.sqrt(separation * separation - along * along)),
    );
    const from = frameAlong(guest, this.random);
    const to = frameAlong(minus(contact, centre), this.random);
    return (position) => {
      const offset = minus(position, guest);
      return to.reduce((sum, axis, k) => plus(sum, times(axis, dot(offset, from[k]))), contact);
    };
  }

  /** Spheres close in the list are close in space, so those about the guest are the likeliest to overlap. */
  private overlaps(place: (position: Vector3) => Vector3, guest: number): boolean {
    const { moving } = this;
    for (let step = 0; step < 2 * moving.length; step++) {
      const i = step % 2 === 0 ? guest + step / 2 : guest - (step + 1) / 2;
      if (i >= 0 && i < moving.length && this.isTaken(place(moving[i]))) return true;
    }
    return false;
  }

  private isTaken(position: Vector3): boolean {
    const { grid, point, fixedCentres } = this;
    if (length(position) > this.extents[0] + CONTACT) return false;
    point.set(position);
    grid.search(point, 0, 1);
    for (let at = 0; at < grid.found.length; at++) {
      if (squaredDistance(point, 0, fixedCentres, 3 * grid.found.items[at], NO_PERIODS) < 2 * CONTACT)
        return true;
    }
    return false;
  }
}
