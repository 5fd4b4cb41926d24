import type { AxialTMatrix, DenseTMatrix, SphericalTMatrix, TMatrix } from "../../config/t-matrix.js";
import type { Backend } from "../../linalg/backend.js";
import { type ComplexMatrix, zeros } from "../../linalg/matrix.js";
import { powerOfI } from "../../math/complex.js";
import { type EulerAngles, inverseRotation } from "../../math/geometry.js";
import { harmonicCount, MAGNETIC, modeCount, modeIndex, orderOfMode } from "../../waves/modes.js";
import { modesOfDegree } from "../../waves/t-matrix.js";
import { composeRotations } from "./frames.js";
import { CHANNELS_WIDTH, turnBases } from "./helicity.js";
import { BATCH_ENTRIES, batches, harmonicsAt, patternsOf, radiate } from "./sources.js";
import { sphereAmplitudes } from "./sphere-amplitudes.js";

/** A particle or a cluster about the origin: a T-matrix in its own axes, and how those are turned. */
export interface Target {
  readonly tMatrix: TMatrix;
  readonly orientation?: EulerAngles;
}

/** Fewer frames than this in a batch would spend their time on the set-up of recurrences. */
const SMALLEST_BATCH = 32;

/** Plane waves of helicity +1 and −1 along each frame: a_M = λ a_N = iⁿ⁺¹ √(2π(2n+1)) Dⁿ_mλ. */
function planeWaves(frames: readonly EulerAngles[], order: number): ComplexMatrix {
  const half = 2 * harmonicCount(order);
  const waves = zeros(half, 2 * frames.length);
  harmonicsAt(frames, order).forEach(({ data }, side) => {
    for (let i = 0, from = 0; i < half; i += 2) {
      const n = orderOfMode(i / 2, order);
      const size = Math.sqrt(2 * Math.PI * (2 * n + 1));
      const { re, im } = powerOfI(n + 1);
      for (let frame = 0; frame < frames.length; frame++, from += 2) {
        const to = i + 2 * half * (2 * frame + side);
        waves.data[to] = size * (re * data[from] + im * data[from + 1]);
        waves.data[to + 1] = size * (im * data[from] - re * data[from + 1]);
        waves.data[to + half] = (1 - 2 * side) * waves.data[to];
        waves.data[to + half + 1] = (1 - 2 * side) * waves.data[to + 1];
      }
    }
  });
  return waves;
}

function scatter(
  tMatrix: AxialTMatrix | DenseTMatrix,
  incident: ComplexMatrix,
  backend: Backend,
): ComplexMatrix {
  const { rows, columns } = incident;
  const scattered = zeros(rows, columns);
  if (tMatrix.structure === "dense") {
    backend.multiply(scattered, tMatrix.matrix, incident);
    return scattered;
  }
  const { order, blocks } = tMatrix;
  for (let m = 1 - blocks.length; m < blocks.length; m++) {
    // The block of −m is that of m with the sign of the N waves changed on both sides.
    const modes = modesOfDegree(m, order).map(({ type, n }) => ({
      row: modeIndex(type, n, m, order),
      sign: m < 0 && type !== MAGNETIC ? -1 : 1,
    }));
    const forEachPlace = (move: (inBlock: number, inWhole: number, sign: number) => void): void => {
      for (let column = 0, at = 0; column < columns; column++) {
        for (const { row, sign } of modes) {
          move(at++, 2 * (row + column * rows), sign);
          move(at++, 2 * (row + column * rows) + 1, sign);
        }
      }
    };
    const given = zeros(modes.length, columns);
    const answer = zeros(modes.length, columns);
    forEachPlace((inBlock, inWhole, sign) => {
      given.data[inBlock] = sign * incident.data[inWhole];
    });
    backend.multiply(answer, blocks[Math.abs(m)], given);
    forEachPlace((inBlock, inWhole, sign) => {
      scattered.data[inWhole] = sign * answer.data[inBlock];
    });
  }
  return scattered;
}

/** A sphere needs only the angle between the two directions, and the turn of each basis into their plane. */
function sphereBetween(
  tMatrix: SphericalTMatrix,
  k: number,
  incidence: EulerAngles,
  directions: readonly EulerAngles[],
): Float64Array {
  const relative = directions.map((frame) => composeRotations(inverseRotation(incidence), frame));
  const channels = sphereAmplitudes(
    tMatrix,
    k,
    Float64Array.from(relative, ([, beta]) => beta),
  );
  for (const [i, [alpha, , gamma]] of relative.entries())
    turnBases(channels, CHANNELS_WIDTH * i, gamma, -alpha);
  return channels;
}

/**
 * The channels for every pair of an incidence and a direction, as [incidence][direction][channel]. Light travels
 * along the z axis of each frame, and its field refers to that frame's x and y. The T-matrix is never turned:
 * the frames are turned into its axes instead.
 */
export function tMatrixAmplitudes(
  { tMatrix, orientation = [0, 0, 0] }: Target,
  k: number,
  incidences: readonly EulerAngles[],
  directions: readonly EulerAngles[],
  backend: Backend,
): Float64Array {
  const row = CHANNELS_WIDTH * directions.length;
  const channels = new Float64Array(row * incidences.length);
  if (tMatrix.structure === "spherical") {
    for (const [i, frame] of incidences.entries())
      channels.set(sphereBetween(tMatrix, k, frame, directions), row * i);
    return channels;
  }

  const { order } = tMatrix;
  const size = Math.max(SMALLEST_BATCH, Math.floor(BATCH_ENTRIES / modeCount(order)));
  const inOwnAxes = (frames: readonly EulerAngles[]): EulerAngles[][] =>
    batches(
      frames.map((frame) => composeRotations(inverseRotation(orientation), frame)),
      size,
    );
  const outgoing = inOwnAxes(directions);
  for (const [i, incoming] of inOwnAxes(incidences).entries()) {
    const patterns = patternsOf(scatter(tMatrix, planeWaves(incoming, order), backend), order, k);
    for (const [j, frames] of outgoing.entries()) {
      const part = radiate(patterns, harmonicsAt(frames, order), backend);
      const length = CHANNELS_WIDTH * frames.length;
      for (let p = 0; p < incoming.length; p++) {
        channels.set(
          part.subarray(p * length, (p + 1) * length),
          row * (i * size + p) + CHANNELS_WIDTH * j * size,
        );
      }
    }
  }
  return channels;
}
