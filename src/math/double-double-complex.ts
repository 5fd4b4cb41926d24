import type { Complex } from "./complex.js";
import * as dd from "./double-double.js";

export interface PreciseComplex {
  readonly re: dd.DoubleDouble;
  readonly im: dd.DoubleDouble;
}

export const of = ({ re, im }: Complex): PreciseComplex => ({ re: dd.of(re), im: dd.of(im) });

export function add(a: PreciseComplex, b: PreciseComplex): PreciseComplex {
  return { re: dd.add(a.re, b.re), im: dd.add(a.im, b.im) };
}

export function sub(a: PreciseComplex, b: PreciseComplex): PreciseComplex {
  return { re: dd.sub(a.re, b.re), im: dd.sub(a.im, b.im) };
}

export function scale(a: PreciseComplex, factor: dd.DoubleDouble): PreciseComplex {
  return { re: dd.mul(a.re, factor), im: dd.mul(a.im, factor) };
}

export function mul(a: PreciseComplex, b: PreciseComplex): PreciseComplex {
  return {
    re: dd.sub(dd.mul(a.re, b.re), dd.mul(a.im, b.im)),
    im: dd.add(dd.mul(a.re, b.im), dd.mul(a.im, b.re)),
  };
}

export function timesI({ re, im }: PreciseComplex): PreciseComplex {
  return { re: { hi: -im.hi, lo: -im.lo }, im: re };
}

/** 1/a. The divisor is first brought near 1, so that its square cannot overflow. */
export function inverse(a: PreciseComplex): PreciseComplex {
  const shrink = 1 / (Math.abs(a.re.hi) + Math.abs(a.im.hi));
  const re = dd.scale(a.re, shrink);
  const im = dd.scale(a.im, -shrink);
  return scale({ re, im }, dd.div(dd.of(shrink), dd.add(dd.mul(re, re), dd.mul(im, im))));
}

export function sin({ re, im }: PreciseComplex): PreciseComplex {
  const circular = dd.sinCos(re);
  const { sinh, cosh } = dd.sinhCosh(im);
  return { re: dd.mul(circular.sin, cosh), im: dd.mul(circular.cos, sinh) };
}
