import type { Vector3 } from "../../math/geometry.js";
import type { Port } from "../cluster.js";

/** A node of the binary tree of ports. Lengths are in units of 1/|k|. */
export interface Cell {
  /** Its ports, in the order of the tree. */
  readonly start: number;
  readonly count: number;
  readonly x: number;
  readonly y: number;
  readonly z: number;
  /** From the centre to the far side of its farthest port. */
  readonly reach: number;
  /** A mean of such distances, weighted as the highest orders of an expansion weigh them. */
  readonly size: number;
  readonly portOrder: number;
  /** Absent for a single port. */
  readonly halves?: readonly [Cell, Cell];
}

export interface CellTree {
  readonly ports: readonly Port[];
  readonly root: Cell;
}

/** Rounds of the search for the smallest ball around a cell. */
const CENTRING_ROUNDS = 6;

/** The kR at which a port's waves are in balance, from 2^eₙ ≈ |ξₙ(kR)| ≈ (2n − 1)!!/(kR)ⁿ at its highest order. */
function portSize({ order, exponents }: Port): number {
  let logarithm = -Math.max(0, exponents[order]);
  for (let n = 2; n <= order; n++) logarithm += Math.log2(2 * n - 1);
  return 2 ** (logarithm / order);
}

/** Centre and size of each port, four doubles, which are sorted into the order of the tree as it is built. */
class Balls {
  readonly values: Float64Array;
  readonly ports: Port[];

  constructor(ports: readonly Port[], wavenumber: number) {
    this.ports = [...ports];
    this.values = new Float64Array(4 * ports.length);
    for (const [i, port] of ports.entries()) {
      for (let axis = 0; axis < 3; axis++) this.values[4 * i + axis] = wavenumber * port.position[axis];
      this.values[4 * i + 3] = portSize(port);
    }
  }

  reach(i: number, centre: Vector3): number {
    const { values: v } = this;
    const at = 4 * i;
    return (
      Math.sqrt((v[at] - centre[0]) ** 2 + (v[at + 1] - centre[1]) ** 2 + (v[at + 2] - centre[2]) ** 2) +
      v[at + 3]
    );
  }

  /** The mean position, and the axis along which the ports spread most. */
  moments(start: number, end: number): { mean: Vector3; axis: number } {
    const [mean, spread] = [[0, 0, 0] as [number, number, number], [0, 0, 0]];
    for (let axis = 0; axis < 3; axis++) {
      for (let i = start; i < end; i++) mean[axis] += this.values[4 * i + axis];
      mean[axis] /= end - start;
      for (let i = start; i < end; i++) spread[axis] += (this.values[4 * i + axis] - mean[axis]) ** 2;
    }
    return { mean, axis: spread.indexOf(Math.max(...spread)) };
  }

  /** Moves a centre towards the point that makes the high powers of the reaches least. */
  centre(start: number, end: number, mean: Vector3): Vector3 {
    let centre = mean;
    for (let round = 0; round < CENTRING_ROUNDS; round++) {
      const scale = 1 / this.reach(start, centre);
      let [x, y, z, total] = [0, 0, 0, 0];
      for (let i = start; i < end; i++) {
        const square = (scale * this.reach(i, centre)) ** 2;
        const weight = square * square * square * square * square;
        x += weight * this.values[4 * i];
        y += weight * this.values[4 * i + 1];
        z += weight * this.values[4 * i + 2];
        total += weight;
      }
      const step = 0.15;
      centre = [
        centre[0] + step * (x / total - centre[0]),
        centre[1] + step * (y / total - centre[1]),
        centre[2] + step * (z / total - centre[2]),
      ];
    }
    return centre;
  }

  /** Brings the ports below a plane to the front, and returns where the others begin. Neither side is empty. */
  partition(start: number, end: number, axis: number, plane: number): number {
    const { values, ports } = this;
    let middle = start;
    for (let i = start; i < end; i++) {
      if (!(values[4 * i + axis] < plane)) continue;
      [ports[i], ports[middle]] = [ports[middle], ports[i]];
      for (let part = 0; part < 4; part++) {
        const value = values[4 * i + part];
        values[4 * i + part] = values[4 * middle + part];
        values[4 * middle + part] = value;
      }
      middle++;
    }
    return middle === start || middle === end ? (start + end) >> 1 : middle;
  }
}

function cellOf(balls: Balls, start: number, end: number, excess: number): Cell {
  const count = end - start;
  if (count === 1) {
    const [x, y, z, size] = balls.values.subarray(4 * start, 4 * end);
    return {
      start,
      count,
      x,
      y,
      z,
      reach: size,
      size,
      portOrder: balls.ports[start].order,
      halves: undefined,
    };
  }
  const { mean, axis } = balls.moments(start, end);
  const centre = balls.centre(start, end, mean);
  let reach = 0;
  for (let i = start; i < end; i++) reach = Math.max(reach, balls.reach(i, centre));
  const power = 2 * (reach + excess);
  let sum = 0;
  for (let i = start; i < end; i++) sum += (balls.reach(i, centre) / reach) ** power;
  const size = reach * (sum / count) ** (1 / power);
  const middle = balls.partition(start, end, axis, mean[axis]);
  const halves = [cellOf(balls, start, middle, excess), cellOf(balls, middle, end, excess)] as const;
  const portOrder = Math.max(halves[0].portOrder, halves[1].portOrder);
  return { start, count, x: centre[0], y: centre[1], z: centre[2], reach, size, portOrder, halves };
}

/**
 * Halves the ports again and again, across the direction in which they spread most.
 * @param excess About how far the orders of expansions will exceed kr.
 */
export function cellTree(ports: readonly Port[], wavenumber: number, excess: number): CellTree {
  const balls = new Balls(ports, wavenumber);
  return { root: cellOf(balls, 0, ports.length, excess), ports: balls.ports };
}
