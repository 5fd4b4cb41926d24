import type { Backend } from "../../linalg/backend.js";
import { type ComplexMatrix, zeros } from "../../linalg/matrix.js";
import { radialFunctions, riccatiBessel } from "../../math/bessel.js";
import { type Complex, complex, div, entryAt, mul, scale, setEntry, sub } from "../../math/complex.js";
import { powerOfTwo } from "../../math/power-of-two.js";
import { MAGNETIC } from "../../waves/modes.js";
import type { Admittance } from "./admittance.js";
import { placesUpTo, type Wave } from "./symmetry.js";

/** (q, p) of a free wave, over 2^exponent. */
interface FreeWave {
  readonly q: Complex;
  readonly p: Complex;
  readonly exponent: number;
}

function freeWaves(kind: "regular" | "outgoing", waves: readonly Wave[], size: number): FreeWave[] {
  const highest = waves.reduce((most, { n }) => Math.max(most, n), 1);
  const series = radialFunctions(kind, complex(size), highest);
  return waves.map(({ type, n }) => {
    const exponent = series.exponents[n];
    const { value, slope } = riccatiBessel(series, complex(size), n, -exponent);
    return type === MAGNETIC ? { q: value, p: slope, exponent } : { q: slope, p: scale(value, -1), exponent };
  });
}

/**
 * The T-matrix, to `order`, of a sphere of the given size and admittance Y:
 *
 *     T = q_out⁻¹ (Y − p_out/q_out)⁻¹ (p_regular − Y q_regular)
 */
export function tMatrixOf(
  backend: Backend,
  { waves, matrix }: Admittance,
  size: number,
  order: number,
): ComplexMatrix {
  const regular = freeWaves("regular", waves, size);
  const outgoing = freeWaves("outgoing", waves, size);
  const count = waves.length;
  const system = zeros(count, count);
  for (let j = 0; j < count; j++) {
    for (let i = 0; i < matrix.width * count; i++) {
      system.data[2 * (j * count + i / matrix.width)] = matrix.data[matrix.width * j * matrix.stride + i];
    }
  }
  const kept = placesUpTo(waves, order);
  const fields = zeros(count, kept.length);
  for (const [column, j] of kept.entries()) {
    const factor = -regular[j].q.re;
    for (let i = 0; i < 2 * count; i++)
      fields.data[2 * column * count + i] = factor * system.data[2 * j * count + i];
    fields.data[2 * (j + column * count)] += regular[j].p.re;
  }
  for (const [i, { p, q }] of outgoing.entries()) {
    setEntry(system.data, i * (count + 1), sub(entryAt(system.data, i * (count + 1)), div(p, q)));
  }
  backend.factorise(system).solve(fields);

  const t = zeros(kept.length, kept.length);
  for (const [row, i] of kept.entries()) {
    const inverse = div(complex(1), outgoing[i].q);
    for (const [column, j] of kept.entries()) {
      const entry = mul(inverse, entryAt(fields.data, i + column * count));
      setEntry(
        t.data,
        row + column * t.stride,
        scale(entry, powerOfTwo(regular[j].exponent - outgoing[i].exponent)),
      );
    }
  }
  return t;
}
