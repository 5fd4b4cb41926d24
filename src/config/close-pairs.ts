import type { Vector3 } from "../math/geometry.js";

export interface Ball {
  readonly position: Vector3;
  readonly radius: number;
}

/** Radii within one level of the grid differ by at most this factor. */
const LEVEL_RATIO = 4;

/** Balls of like size, hashed by the cubic cell that holds each centre. */
class CellGrid {
  private readonly heads: Int32Array;
  private readonly side: number;

  constructor(
    private readonly reach: number,
    count: number,
    private readonly next: Int32Array,
  ) {
    // A ball no larger than those held can meet only centres within 2·reach, which span two cells each way.
    this.side = 4 * reach;
    this.heads = new Int32Array(2 ** Math.ceil(Math.log2(2 * count))).fill(-1);
  }

  insert(index: number, [x, y, z]: Vector3): void {
    const slot = this.slot(Math.floor(x / this.side), Math.floor(y / this.side), Math.floor(z / this.side));
    this.next[index] = this.heads[slot];
    this.heads[slot] = index;
  }

  /** Visits each ball that could meet one at this position; some more than once. */
  visitNear([x, y, z]: Vector3, visit: (index: number) => void): void {
    const i = Math.floor((x - 2 * this.reach) / this.side);
    const j = Math.floor((y - 2 * this.reach) / this.side);
    const k = Math.floor((z - 2 * this.reach) / this.side);
    for (let corner = 0; corner < 8; corner++) {
      const slot = this.slot(i + (corner & 1), j + ((corner >> 1) & 1), k + (corner >> 2));
      for (let index = this.heads[slot]; index >= 0; index = this.next[index]) visit(index);
    }
  }

  private slot(i: number, j: number, k: number): number {
    const mixed = Math.imul(i, 0x9e3779b1) + Math.imul(j, 0x85ebca77) + Math.imul(k, 0xc2b2ae3d);
    return (mixed ^ (mixed >>> 15)) & (this.heads.length - 1);
  }
}

/** The indices of the balls in levels of like radius, the largest first. */
function levelsOf(balls: readonly Ball[]): number[][] {
  const largest = balls.reduce((most, { radius }) => Math.max(most, radius), 0);
  const levels: number[][] = [];
  balls.forEach(({ radius }, index) => {
    if (!(radius > 0)) return;
    const level = Math.floor((Math.log(largest) - Math.log(radius)) / Math.log(LEVEL_RATIO));
    levels[level] ??= [];
    levels[level].push(index);
  });
  return levels.filter((level) => level.length > 0);
}

/**
 * Visits, once each, the pairs whose centres are nearer than `stretch` times the sum of their radii, in a time
 * that grows as the number of balls and of such pairs. It stops early once `visit` returns false.
 */
export function forEachClosePair(
  balls: readonly Ball[],
  stretch: number,
  visit: (first: number, second: number, distance: number) => boolean,
): void {
  const next = new Int32Array(balls.length);
  const lastMet = new Int32Array(balls.length).fill(-1);
  const grids: CellGrid[] = [];
  let current = 0;
  let going = true;
  const meet = (other: number): void => {
    if (!going || lastMet[other] === current) return;
    lastMet[other] = current;
    const { position: p, radius } = balls[current];
    const q = balls[other].position;
    const distance = Math.sqrt((p[0] - q[0]) ** 2 + (p[1] - q[1]) ** 2 + (p[2] - q[2]) ** 2);
    if (distance >= stretch * (radius + balls[other].radius)) return;
    going = visit(Math.min(current, other), Math.max(current, other), distance);
  };
  for (const level of levelsOf(balls)) {
    const reach = stretch * level.reduce((most, index) => Math.max(most, balls[index].radius), 0);
    const own = new CellGrid(reach, level.length, next);
    grids.push(own);
    for (current of level) {
      for (const grid of grids) grid.visitNear(balls[current].position, meet);
      if (!going) return;
      own.insert(current, balls[current].position);
    }
  }
}
