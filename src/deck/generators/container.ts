import type { Vector3 } from "../../math/geometry.js";
import type { RandomNumbers } from "./random-numbers.js";

export const CONTAINER_SHAPES = ["box", "cylinder", "ball"] as const;

/** Centred on the origin. A sphere stays wholly within a hard wall, and only its centre within a periodic one. */
export interface Container {
  readonly shape: (typeof CONTAINER_SHAPES)[number];
  /** Half its extent along each axis. They are equal along the round axes; a cylinder's own axis is z. */
  readonly half: Vector3;
  /** False along the round axes. */
  readonly periodic: readonly boolean[];
}

/** The round axes are the first so many. */
export const ROUND_AXES = { box: 0, cylinder: 2, ball: 3 } as const;

const VOLUME_FACTORS = { box: 8, cylinder: 2 * Math.PI, ball: (4 * Math.PI) / 3 };

export const sphereVolume = (radius: number): number => VOLUME_FACTORS.ball * radius * radius * radius;

export const volumeOf = ({ shape, half }: Pick<Container, "shape" | "half">): number =>
  VOLUME_FACTORS[shape] * half[0] * half[1] * half[2];

/** Moves the centre at `at` to the nearest place within the hard walls, and tells whether it had to. */
export function confine(container: Container, centres: Float64Array, at: number, radius: number): boolean {
  const { half, periodic } = container;
  const round: number = ROUND_AXES[container.shape];
  let square = 0;
  for (let axis = 0; axis < round; axis++) square += centres[at + axis] * centres[at + axis];
  const room = half[0] - radius;
  let moved = square > room * room;
  for (let axis = 0; moved && axis < round; axis++) centres[at + axis] *= room / Math.sqrt(square);
  for (let axis = round; axis < 3; axis++) {
    const limit = half[axis] - radius;
    if (periodic[axis] || Math.abs(centres[at + axis]) <= limit) continue;
    centres[at + axis] = Math.sign(centres[at + axis]) * limit;
    moved = true;
  }
  return moved;
}

/** Draws the centre at `at` uniformly from the places where a sphere fits. */
export function drawCentre(
  { shape, half, periodic }: Container,
  centres: Float64Array,
  at: number,
  radius: number,
  random: RandomNumbers,
): void {
  for (let square = 1; square >= 1; ) {
    square = 0;
    for (let axis = 0; axis < 3; axis++) {
      const share = random.signed();
      if (axis < ROUND_AXES[shape]) square += share * share;
      centres[at + axis] = share * (periodic[axis] ? half[axis] : half[axis] - radius);
    }
  }
}

/** The period along each axis; 0 between hard walls. */
export const periodsOf = ({ half, periodic }: Container): Float64Array =>
  Float64Array.from(half, (size, axis) => (periodic[axis] ? 2 * size : 0));

/** The shortest of the offsets that differ by whole periods. */
export function nearestImage(offset: number, period: number): number {
  return period === 0 || 2 * Math.abs(offset) <= period
    ? offset
    : offset - period * Math.round(offset / period);
}

/** Between the point at `i` of `a` and the nearest image of the point at `j` of `b`. */
export function squaredDistance(
  a: Float64Array,
  i: number,
  b: Float64Array,
  j: number,
  periods: Float64Array,
): number {
  const x = nearestImage(a[i] - b[j], periods[0]);
  const y = nearestImage(a[i + 1] - b[j + 1], periods[1]);
  const z = nearestImage(a[i + 2] - b[j + 2], periods[2]);
  return x * x + y * y + z * z;
}
