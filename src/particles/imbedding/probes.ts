import type { Backend } from "../../linalg/backend.js";
import { type ComplexMatrix, columnOf, zeros } from "../../linalg/matrix.js";
import { powerOfI, scale, setEntry } from "../../math/complex.js";
import { classHarmonics } from "./harmonics.js";
import type { ClassTMatrix } from "./pass.js";
import { type SymmetryClass, wavesOf } from "./symmetry.js";

/** k² times the cross-sections for each of a fixed set of plane waves. */
export interface Probes {
  readonly extinction: Float64Array;
  readonly scattering: Float64Array;
}

const SPIRAL_POINTS = 13;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** [θ, φ]: the three axes, where users aim and symmetric bodies are extreme, and a spiral over the sphere. */
const DIRECTIONS: readonly (readonly number[])[] = [
  [0, 0],
  [Math.PI / 2, 0],
  [Math.PI / 2, Math.PI / 2],
  ...Array.from({ length: SPIRAL_POINTS }, (_, i) => [
    Math.acos(1 - (2 * i + 0.7) / SPIRAL_POINTS),
    i * GOLDEN_ANGLE,
  ]),
];
const PROBE_COUNT = 2 * DIRECTIONS.length;

/** An absorption below this part of the extinction is judged against that part, not against itself. */
const WEAK_ABSORPTION = 0.01;

/**
 * The coefficients 4π i^(n − type) (harmonic · polarisation) of each plane wave in a class. Those in its twin follow,
 * whose harmonics are a quarter of a period further on in φ.
 */
function planeWaves({ symmetry, order }: ClassTMatrix, symmetryClass: SymmetryClass): ComplexMatrix {
  const waves = wavesOf(symmetry, symmetryClass, order);
  const angles = Float64Array.from(DIRECTIONS, ([theta]) => theta);
  const { polar, azimuthal } = classHarmonics(symmetry, symmetryClass, angles, order)(order);
  const coefficients = zeros(waves.length, (symmetryClass.hasTwin ? 2 : 1) * PROBE_COUNT);
  for (let column = 0; column < coefficients.columns; column++) {
    const direction = (column % PROBE_COUNT) >> 1;
    const { table, groups } = column % 2 === 0 ? polar : azimuthal;
    for (const { m, sine, start, count } of groups) {
      const turn = m % symmetry.fold === symmetryClass.residue ? Math.PI / 2 : -Math.PI / 2;
      const phase = m * DIRECTIONS[direction][1] - (column < PROBE_COUNT ? 0 : turn);
      const factor = 4 * Math.PI * (sine ? Math.sin(phase) : Math.cos(phase));
      for (let i = start; i < start + count; i++) {
        const amplitude = factor * table.data[direction + i * table.stride];
        setEntry(
          coefficients.data,
          i + column * waves.length,
          scale(powerOfI(waves[i].n - waves[i].type), amplitude),
        );
      }
    }
  }
  return coefficients;
}

export function probe(backend: Backend, t: ClassTMatrix): Probes {
  const extinction = new Float64Array(PROBE_COUNT);
  const scattering = new Float64Array(PROBE_COUNT);
  for (const [index, symmetryClass] of t.classes.entries()) {
    const incident = planeWaves(t, symmetryClass);
    const scattered = zeros(incident.rows, incident.columns);
    backend.multiply(scattered, t.blocks[index], incident);
    for (let column = 0; column < incident.columns; column++) {
      const a = columnOf(incident, column);
      const b = columnOf(scattered, column);
      for (let i = 0; i < a.length; i++) {
        extinction[column % PROBE_COUNT] -= a[i] * b[i];
        scattering[column % PROBE_COUNT] += b[i] * b[i];
      }
    }
  }
  return { extinction, scattering };
}

/** The largest relative change of an extinction, a scattering or an absorption. NaN if either holds one. */
export function largestChange(from: Probes, to: Probes): number {
  let largest = 0;
  for (let i = 0; i < PROBE_COUNT; i++) {
    const extinction = to.extinction[i] - from.extinction[i];
    const scattering = to.scattering[i] - from.scattering[i];
    const total = Math.max(Math.abs(to.extinction[i]), to.scattering[i]);
    const absorbed = Math.max(Math.abs(to.extinction[i] - to.scattering[i]), WEAK_ABSORPTION * total);
    largest = Math.max(
      largest,
      Math.abs(extinction) / total,
      Math.abs(scattering) / to.scattering[i],
      Math.abs(extinction - scattering) / absorbed,
    );
  }
  return largest;
}
