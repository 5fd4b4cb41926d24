/** A complex number, for work outside the inner loops; those use interleaved `Float64Array`s. */
export interface Complex {
  readonly re: number;
  readonly im: number;
}

export const complex = (re: number, im = 0): Complex => ({ re, im });

export const ZERO: Complex = complex(0);
export const ONE: Complex = complex(1);
export const I: Complex = complex(0, 1);

export const add = (a: Complex, b: Complex): Complex => complex(a.re + b.re, a.im + b.im);
export const sub = (a: Complex, b: Complex): Complex => complex(a.re - b.re, a.im - b.im);
export const scale = (a: Complex, factor: number): Complex => complex(a.re * factor, a.im * factor);
export const conj = (a: Complex): Complex => complex(a.re, -a.im);
export const abs = (a: Complex): number => Math.hypot(a.re, a.im);
export const absSquared = (a: Complex): number => a.re * a.re + a.im * a.im;

export function mul(a: Complex, b: Complex): Complex {
  return complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);
}

/** Smith's division, which does not square the divisor and so does not overflow. */
export function div(a: Complex, b: Complex): Complex {
  if (Math.abs(b.re) >= Math.abs(b.im)) {
    const ratio = b.im / b.re;
    const divisor = b.re + b.im * ratio;
    return complex((a.re + a.im * ratio) / divisor, (a.im - a.re * ratio) / divisor);
  }
  const ratio = b.re / b.im;
  const divisor = b.re * ratio + b.im;
  return complex((a.re * ratio + a.im) / divisor, (a.im * ratio - a.re) / divisor);
}

/** The principal root. On the negative real axis it is +i√|a|, whatever the sign of the zero. */
export function sqrt(a: Complex): Complex {
  const larger = Math.sqrt((abs(a) + Math.abs(a.re)) / 2);
  if (larger === 0) return ZERO;
  const smaller = Math.abs(a.im) / (2 * larger);
  const sign = a.im < 0 ? -1 : 1;
  return a.re >= 0 ? complex(larger, sign * smaller) : complex(smaller, sign * larger);
}

export function exp(a: Complex): Complex {
  const size = Math.exp(a.re);
  return complex(size * Math.cos(a.im), size * Math.sin(a.im));
}

/** e^(i·angle) */
export const phase = (angle: number): Complex => complex(Math.cos(angle), Math.sin(angle));

const POWERS_OF_I: readonly Complex[] = [ONE, I, complex(-1), complex(0, -1)];

/** iⁿ, exactly, for any integer n. */
export const powerOfI = (n: number): Complex => POWERS_OF_I[n & 3];

/** Entry `index` of an interleaved array. */
export function entryAt(values: Float64Array, index: number): Complex {
  return complex(values[2 * index], values[2 * index + 1]);
}

export function setEntry(values: Float64Array, index: number, value: Complex): void {
  values[2 * index] = value.re;
  values[2 * index + 1] = value.im;
}
