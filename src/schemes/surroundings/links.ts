import { type ComplexMatrix, columnOf } from "../../linalg/matrix.js";
import { type Complex, ZERO } from "../../math/complex.js";
import { powerOfTwo } from "../../math/power-of-two.js";
import type { Anchor } from "./anchor.js";
import type { DegreeOrder, HalfBlock } from "./half-block.js";

/** A source, or one of its images in a lattice, that lights a target through the layers. */
export interface Link {
  readonly target: Anchor;
  readonly source: Anchor;
  /** The lateral part of target − source, in polar form. */
  readonly distance: number;
  readonly azimuth: number;
  /** The factor on the block. */
  readonly forward: Complex;
  /** The factor on its reciprocal, which lights the source; absent if that is not wanted. */
  readonly backward?: Complex;
}

/** One end of a link: it takes a site's waves to the frame and the balance of the block, and back. */
class LinkEnd {
  /** Four doubles for each mode: the waves that leave this end, then their mirror image. */
  readonly leaving: Float64Array;
  /** Likewise the waves that arrive, in two parts that `deliver` joins. */
  readonly arriving: Float64Array;
  /** e^(imφ) times the change of balance, for each mode. */
  readonly factors: Float64Array;
  private readonly turns: Float64Array;
  private readonly weights: Float64Array;
  private offset = 0;

  /** @param electricSign The factor on the N waves that leave; reciprocity reverses them. */
  constructor(
    private readonly modes: DegreeOrder,
    private readonly electricSign: number,
  ) {
    this.leaving = new Float64Array(4 * modes.modes.length);
    this.arriving = new Float64Array(4 * modes.modes.length);
    this.factors = new Float64Array(2 * modes.modes.length);
    this.turns = new Float64Array(2 * modes.order + 2);
    this.weights = new Float64Array(modes.order + 1);
  }

  moveTo({ exponents, offset }: Anchor, cos: number, sin: number): void {
    const { turns, weights, factors } = this;
    const { modes, order, exponents: common } = this.modes;
    this.offset = offset;
    turns[0] = 1;
    for (let n = 1; n <= order; n++) {
      turns[2 * n] = turns[2 * n - 2] * cos - turns[2 * n - 1] * sin;
      turns[2 * n + 1] = turns[2 * n - 2] * sin + turns[2 * n - 1] * cos;
      weights[n] = exponents === common ? 1 : powerOfTwo(common[n] - exponents[n]);
    }
    for (let i = 0; i < modes.length; i++) {
      const { n, m } = modes[i];
      factors[2 * i] = weights[n] * turns[2 * Math.abs(m)];
      factors[2 * i + 1] = weights[n] * (m < 0 ? -turns[1 - 2 * m] : turns[2 * m + 1]);
    }
  }

  /** Takes a column of waves, or none, and clears what has arrived. */
  load(from: ComplexMatrix | undefined, column: number): void {
    const { leaving, factors } = this;
    const { modes, places, partners, signs } = this.modes;
    this.arriving.fill(0);
    if (!from) return;
    const start = 2 * (this.offset + column * from.stride);
    for (let i = 0; i < places.length; i++) {
      const sign = modes[i].type === 0 ? 1 : this.electricSign;
      const re = sign * from.data[start + 2 * places[i]];
      const im = sign * from.data[start + 2 * places[i] + 1];
      leaving[4 * i] = re * factors[2 * i] - im * factors[2 * i + 1];
      leaving[4 * i + 1] = re * factors[2 * i + 1] + im * factors[2 * i];
      // The rows of m = 0 are stored whole, so on the target's side their mirror images must not count again.
      const mirrored = this.electricSign < 0 && partners[i] === i ? 0 : signs[i];
      leaving[4 * partners[i] + 2] = mirrored * leaving[4 * i];
      leaving[4 * partners[i] + 3] = mirrored * leaving[4 * i + 1];
    }
  }

  /** Adds factor · the waves that have arrived to a column. */
  deliver({ data, stride }: ComplexMatrix, column: number, factor: Complex): void {
    const { arriving, factors } = this;
    const { modes, places, partners, signs } = this.modes;
    const start = 2 * (this.offset + column * stride);
    for (let i = 0; i < places.length; i++) {
      const sign = modes[i].type === 0 ? 1 : -this.electricSign;
      const mirrored = this.electricSign < 0 && partners[i] === i ? 0 : signs[i];
      const re = sign * (arriving[4 * i] + mirrored * arriving[4 * partners[i] + 2]);
      const im = sign * (arriving[4 * i + 1] + mirrored * arriving[4 * partners[i] + 3]);
      const turnedRe = re * factors[2 * i] + im * factors[2 * i + 1];
      const turnedIm = im * factors[2 * i] - re * factors[2 * i + 1];
      data[start + 2 * places[i]] += factor.re * turnedRe - factor.im * turnedIm;
      data[start + 2 * places[i] + 1] += factor.re * turnedIm + factor.im * turnedRe;
    }
  }
}

/**
 * Applies stored blocks. With E = diag e^(imφ) and Σ = ±1 on M and N waves, a block B gives E⁻¹BE, and its reciprocal
 * E⁻¹ΣBᵀΣE. Each entry is read once for both, and for the mirror images of both.
 */
export class LinkProduct {
  private readonly target: LinkEnd;
  private readonly source: LinkEnd;

  constructor(private readonly layout: HalfBlock) {
    this.target = new LinkEnd(layout.rows, -1);
    this.source = new LinkEnd(layout.columns, 1);
  }

  private moveTo({ target, source, azimuth }: Link): void {
    const [cos, sin] = [Math.cos(azimuth), Math.sin(azimuth)];
    this.target.moveTo(target, cos, sin);
    this.source.moveTo(source, cos, sin);
  }

  /** to += G · from, with a column of `blocks` for each link. */
  addTo(to: ComplexMatrix, from: ComplexMatrix, links: readonly Link[], blocks: ComplexMatrix): void {
    for (const [index, link] of links.entries()) {
      this.moveTo(link);
      for (let column = 0; column < from.columns; column++) {
        this.source.load(from, column);
        this.target.load(link.backward && from, column);
        this.multiply(blocks.data, 2 * index * blocks.stride);
        this.target.deliver(to, column, link.forward);
        if (link.backward) this.source.deliver(to, column, link.backward);
      }
    }
  }

  private multiply(entries: Float64Array, start: number): void {
    const { offsets, firstRows } = this.layout;
    const { leaving: x, arriving: v } = this.source;
    const { leaving: u, arriving: y } = this.target;
    for (let column = 0, at = start; column < firstRows.length; column++) {
      const c = 4 * column;
      // biome-ignore format: two waves, and two sums
      let xRe = x[c], xIm = x[c + 1], zRe = x[c + 2], zIm = x[c + 3], vRe = 0, vIm = 0, wRe = 0, wIm = 0;
      for (let r = 4 * firstRows[column], end = start + 2 * offsets[column + 1]; at < end; at += 2, r += 4) {
        const re = entries[at];
        const im = entries[at + 1];
        y[r] += re * xRe - im * xIm;
        y[r + 1] += re * xIm + im * xRe;
        y[r + 2] += re * zRe - im * zIm;
        y[r + 3] += re * zIm + im * zRe;
        vRe += re * u[r] - im * u[r + 1];
        vIm += re * u[r + 1] + im * u[r];
        wRe += re * u[r + 2] - im * u[r + 3];
        wIm += re * u[r + 3] + im * u[r + 2];
      }
      v[c] = vRe;
      v[c + 1] = vIm;
      v[c + 2] = wRe;
      v[c + 3] = wIm;
    }
  }

  /** matrix += G */
  addMatrix(matrix: ComplexMatrix, links: readonly Link[], blocks: ComplexMatrix): void {
    const { rows, columns, offsets, firstRows } = this.layout;
    for (const [index, link] of links.entries()) {
      this.moveTo(link);
      const entries = columnOf(blocks, index);
      for (let column = 0; column < firstRows.length; column++) {
        for (let at = offsets[column], row = firstRows[column]; at < offsets[column + 1]; at++, row++) {
          const re = entries[2 * at];
          const im = entries[2 * at + 1];
          this.addEntry(matrix, link, row, column, re, im);
          if (rows.partners[row] === row) continue;
          const sign = rows.signs[row] * columns.signs[column];
          this.addEntry(matrix, link, rows.partners[row], columns.partners[column], sign * re, sign * im);
        }
      }
    }
  }

  private addEntry(
    { data, stride }: ComplexMatrix,
    link: Link,
    row: number,
    column: number,
    re: number,
    im: number,
  ): void {
    const { rows, columns } = this.layout;
    const a = this.target.factors;
    const b = this.source.factors;
    const turnRe = a[2 * row] * b[2 * column] + a[2 * row + 1] * b[2 * column + 1];
    const turnIm = a[2 * row] * b[2 * column + 1] - a[2 * row + 1] * b[2 * column];
    const i = link.target.offset + rows.places[row];
    const j = link.source.offset + columns.places[column];
    const { forward, backward = ZERO } = link;
    const aheadRe = re * turnRe - im * turnIm;
    const aheadIm = re * turnIm + im * turnRe;
    data[2 * (i + j * stride)] += forward.re * aheadRe - forward.im * aheadIm;
    data[2 * (i + j * stride) + 1] += forward.re * aheadIm + forward.im * aheadRe;
    const sign = rows.modes[row].type === columns.modes[column].type ? 1 : -1;
    const backRe = sign * (re * turnRe + im * turnIm);
    const backIm = sign * (im * turnRe - re * turnIm);
    data[2 * (j + i * stride)] += backward.re * backRe - backward.im * backIm;
    data[2 * (j + i * stride) + 1] += backward.re * backIm + backward.im * backRe;
  }
}
