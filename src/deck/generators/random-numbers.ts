import { length, times, type Vector3 } from "../../math/geometry.js";
import { logarithm } from "./portable-math.js";

export const LARGEST_SEED = 2 ** 31 - 1;

const GOLDEN = 0x9e3779b9;

/** A one-to-one map of 32-bit words in which each bit moves all others. */
function scramble(word: number): number {
  const first = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
}

const rotateLeft = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));

/**
 * Blackman and Vigna's generator xoshiro128**. A seed stands for its cluster for ever, so nothing in this folder
 * may change which numbers are drawn, or the arithmetic that is done with them.
 */
export class RandomNumbers {
  private readonly state = new Int32Array(4);

  /** Each list of 32-bit integers starts a stream of its own. */
  constructor(...keys: number[]) {
    for (let i = 0; i < 4; i++) {
      this.state[i] = keys.reduce((word, key) => scramble((word + GOLDEN) ^ key), Math.imul(i + 1, GOLDEN));
    }
  }

  /** Strictly between 0 and 1. */
  uniform(): number {
    const s = this.state;
    const word = Math.imul(rotateLeft(Math.imul(s[1], 5), 7), 9);
    const shifted = s[1] << 9;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = rotateLeft(s[3], 11);
    return ((word >>> 0) + 0.5) / 0x100000000;
  }

  /** Strictly between −1 and 1, and never 0. */
  signed(): number {
    return 2 * this.uniform() - 1;
  }

  below(count: number): number {
    return Math.floor(count * this.uniform());
  }

  /** Of mean 0 and variance 1, by the polar method. */
  normal(): number {
    for (;;) {
      const [u, v] = [this.signed(), this.signed()];
      const square = u * u + v * v;
      if (square < 1) return u * Math.sqrt((-2 * logarithm(square)) / square);
    }
  }

  /** Uniform on the unit sphere. */
  direction(): Vector3 {
    for (;;) {
      const point: Vector3 = [this.signed(), this.signed(), this.signed()];
      const size = length(point);
      if (size < 1) return times(point, 1 / size);
    }
  }
}
