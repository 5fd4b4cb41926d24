import type { AxialTMatrix, DenseTMatrix } from "../../config/t-matrix.js";
import { type ComplexMatrix, zeros } from "../../linalg/matrix.js";
import { type Complex, mul, phase, scale } from "../../math/complex.js";
import { modeCount, modeIndex } from "../../waves/modes.js";
import type { ClassTMatrix } from "./pass.js";
import { type SymmetryClass, wavesOf } from "./symmetry.js";

/** A wave with the factor e^(imφ) holds `share` times the real wave at `place` of a class. */
interface Share {
  readonly place: number;
  readonly type: number;
  readonly n: number;
  readonly m: number;
  readonly share: Complex;
}

/** Y_n,±m = (±1)ᵐ e^(±imφ₀) (Y_cos ± i Y_sin)/√2, with φ₀ the azimuth of the mirror. A twin doubles each product. */
function sharesOf({ symmetry, order }: ClassTMatrix, symmetryClass: SymmetryClass): Share[] {
  return wavesOf(symmetry, symmetryClass, order).flatMap(({ type, n, m, sine }, place) =>
    (m === 0 ? [1] : [1, -1]).map((sign) => {
      const size = sign ** m * (m === 0 || symmetryClass.hasTwin ? 1 : Math.SQRT1_2);
      const unit = sine ? { re: 0, im: sign } : { re: 1, im: 0 };
      const share = scale(mul(unit, phase(sign * m * (symmetry.mirrorAzimuth ?? 0))), size);
      return { place, type, n, m: sign * m, share };
    }),
  );
}

/** Adds conj(row's share) · entry · column's share, between the waves that the rotation axis lets couple. */
function addBlock(
  target: ComplexMatrix,
  block: ComplexMatrix,
  shares: readonly Share[],
  indexOf: (share: Share) => number,
  fold: number,
): void {
  const indices = shares.map(indexOf);
  for (const [j, column] of shares.entries()) {
    for (let i = 0; i < shares.length; i++) {
      const row = shares[i];
      if ((row.m - column.m) % fold !== 0) continue;
      const re = row.share.re * column.share.re + row.share.im * column.share.im;
      const im = row.share.re * column.share.im - row.share.im * column.share.re;
      const from = 2 * (row.place + column.place * block.stride);
      const to = 2 * (indices[i] + indices[j] * target.stride);
      target.data[to] += re * block.data[from] - im * block.data[from + 1];
      target.data[to + 1] += re * block.data[from + 1] + im * block.data[from];
    }
  }
}

function axialTMatrix(t: ClassTMatrix): AxialTMatrix {
  const blocks: ComplexMatrix[] = [];
  for (const [index, symmetryClass] of t.classes.entries()) {
    const m = symmetryClass.residue;
    const lowest = Math.max(1, m);
    const count = t.order - lowest + 1;
    blocks[m] ??= zeros(2 * count, 2 * count);
    const shares = sharesOf(t, symmetryClass).filter((share) => share.m === m);
    addBlock(blocks[m], t.blocks[index], shares, ({ type, n }) => type * count + n - lowest, Infinity);
  }
  return { structure: "axial", order: t.order, blocks };
}

/** The same T-matrix on the waves that the rest of the program uses. */
export function inComplexBasis(t: ClassTMatrix): AxialTMatrix | DenseTMatrix {
  if (t.symmetry.fold === Infinity) return axialTMatrix(t);
  const matrix = zeros(modeCount(t.order), modeCount(t.order));
  const indexOf = ({ type, n, m }: Share): number => modeIndex(type, n, m, t.order);
  for (const [index, symmetryClass] of t.classes.entries()) {
    addBlock(matrix, t.blocks[index], sharesOf(t, symmetryClass), indexOf, t.symmetry.fold);
  }
  return { structure: "dense", order: t.order, matrix };
}
