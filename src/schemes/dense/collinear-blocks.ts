import type { TMatrix } from "../../config/t-matrix.js";
import { type ComplexMatrix, zeros } from "../../linalg/matrix.js";
import type { WaveKind } from "../../math/bessel.js";
import { type Complex, scale } from "../../math/complex.js";
import { powerOfTwo } from "../../math/power-of-two.js";
import { axialIndex, axialTranslation } from "../../waves/axial-translation.js";
import type { Site } from "../../waves/site.js";
import { modesOfDegree } from "../../waves/t-matrix.js";

/** The number of modes of degree m ≥ 0 up to an order. */
export const degreeSize = (m: number, order: number): number => 2 * Math.max(0, order + 1 - Math.max(1, m));

/** Writes the block of degree m ≥ 0 of a translation, and, if asked, that of the translation back. */
export type AxialLink = (m: number, forward: ComplexMatrix, reverse?: ComplexMatrix) => void;

/** Between two sites on a line along z. Shifting down instead of up changes A by (−1)^(ν+n), and B by the opposite. */
export function axialLink(kind: WaveKind, wavenumber: Complex, target: Site, source: Site): AxialLink {
  const rise = target.position[2] - source.position[2];
  const axial =
    rise === 0 ? undefined : axialTranslation(kind, scale(wavenumber, Math.abs(rise)), target, source);
  const entry = new Float64Array(4);
  const readEntry = (m: number, nu: number, n: number): void => {
    if (!axial) {
      entry[0] = nu === n ? powerOfTwo(-target.exponents[n] - source.exponents[n]) : 0;
      return;
    }
    const at = axialIndex(axial, m, nu, n);
    const sign = rise < 0 && (nu + n) % 2 === 1 ? -1 : 1;
    for (let part = 0; part < 2; part++) {
      entry[part] = sign * axial.a[at + part];
      entry[2 + part] = sign * Math.sign(rise) * axial.b[at + part];
    }
  };
  const write = (
    { data, stride, rows, columns }: ComplexMatrix,
    i: number,
    j: number,
    sense: number,
  ): void => {
    for (let part = 0, at = 2 * (i + j * stride); part < 2; part++, at++) {
      data[at] = data[at + rows + columns * stride] = entry[part];
      data[at + rows] = data[at + columns * stride] = sense * entry[2 + part];
    }
  };
  return (m, forward, reverse) => {
    const first = Math.max(1, m);
    for (let n = first; n <= source.order; n++) {
      for (let nu = first; nu <= target.order; nu++) {
        readEntry(m, nu, n);
        write(forward, nu - first, n - first, 1);
        if (reverse) write(reverse, n - first, nu - first, -1);
      }
    }
  };
}

/** The block of degree m ≥ 0 of a spherical or axial T-matrix. Turning a particle over maps (n, m) to (−1)^(n+m) (n, −m). */
export function degreeBlock(t: TMatrix, m: number, turnedOver: boolean): ComplexMatrix {
  const size = degreeSize(m, t.order);
  const matrix = zeros(size, size);
  if (t.structure === "spherical") {
    for (let i = 0, n = Math.max(1, m); n <= t.order; i++, n++) {
      for (let quarter = 0; quarter < 4; quarter++) {
        const to = 2 * i * (size + 1) + (quarter & 1) * size + (quarter >> 1) * size * size;
        matrix.data[to] = t.entries[8 * (n - 1) + 2 * quarter];
        matrix.data[to + 1] = t.entries[8 * (n - 1) + 2 * quarter + 1];
      }
    }
  } else if (t.structure === "axial" && m < t.blocks.length) {
    const { data, stride } = t.blocks[m];
    const signs = modesOfDegree(m, t.order).map(({ type, n }) =>
      turnedOver && (type + n) % 2 === 1 ? -1 : 1,
    );
    for (let j = 0; j < size; j++) {
      for (let i = 0; i < 2 * size; i++)
        matrix.data[i + 2 * j * size] = signs[i >> 1] * signs[j] * data[i + 2 * j * stride];
    }
  }
  return matrix;
}
