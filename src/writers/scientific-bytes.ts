/** Two digits of exponent reach this far. */
const LARGEST_EXPONENT = 99;
/** The digits are taken as two integers below 10⁹, which 32-bit arithmetic holds. */
const GROUP = 9;
/** The scaled value is good to 1e-7 of the last digit; nearer than this to a tie, rounding is left to exact code. */
const TIE_MARGIN = 1e-5;
/** 2²⁷ + 1 splits a double into halves whose products are exact (Dekker). */
const SPLITTER = 134217729;

const [BLANK, PLUS, MINUS, POINT, DIGIT_ZERO, LETTER_E] = [32, 43, 45, 46, 48, 69];
const TENS = Float64Array.from({ length: GROUP + 1 }, (_, power) => Number(`1e${power}`));

const LOWEST_POWER = -LARGEST_EXPONENT - 1;
const HIGHEST_POWER = LARGEST_EXPONENT + GROUP;
/** 10^k as the sum of two doubles, at 2(k − LOWEST_POWER). */
const POWERS = powersOfTen();

function powersOfTen(): Float64Array {
  const table = new Float64Array(2 * (HIGHEST_POWER - LOWEST_POWER + 1));
  const shift = 512;
  for (let k = LOWEST_POWER; k <= HIGHEST_POWER; k++) {
    const magnitude = 10n ** BigInt(Math.abs(k));
    const scaled = k < 0 ? (1n << BigInt(shift)) / magnitude : magnitude << BigInt(shift);
    const high = Number(scaled);
    table[2 * (k - LOWEST_POWER)] = high / 2 ** shift;
    table[2 * (k - LOWEST_POWER) + 1] = Number(scaled - BigInt(high)) / 2 ** shift;
  }
  return table;
}

/**
 * Puts `value` under ES`width`.`decimals` at `bytes[start]`, several times faster than by way of a string.
 *
 * @returns false, having written nothing, for whatever is not plain: a field too narrow, more than 17 decimals,
 * an exponent of three digits, a near tie, or no number at all.
 */
export function putScientific(
  bytes: Uint8Array,
  start: number,
  value: number,
  width: number,
  decimals: number,
): boolean {
  const size = Math.abs(value);
  let exponent = size === 0 ? 0 : Math.floor(Math.log10(size));
  if (!(Math.abs(exponent) < LARGEST_EXPONENT) || decimals >= 2 * GROUP || width < decimals + 7) return false;
  const lowCount = Math.min(decimals, GROUP);
  const highCount = decimals + 1 - lowCount;

  // size · 10^(highCount − 1 − exponent) = product + error, to about 1e-31.
  const entry = 2 * (highCount - 1 - exponent - LOWEST_POWER);
  const power = POWERS[entry];
  const product = size * power;
  const sizeHigh = SPLITTER * size - (SPLITTER * size - size);
  const powerHigh = SPLITTER * power - (SPLITTER * power - power);
  const sizeLow = size - sizeHigh;
  const powerLow = power - powerHigh;
  const error =
    sizeHigh * powerHigh - product + sizeHigh * powerLow + sizeLow * powerHigh + sizeLow * powerLow;

  let high = Math.floor(product);
  const rest = (product - high + (error + size * POWERS[entry + 1])) * TENS[lowCount];
  let low = Math.floor(rest + 0.5);
  if (Math.abs(rest - low) > 0.5 - TIE_MARGIN) return false;
  // The logarithm of a value just off a power of ten can round to the wrong side of it.
  const least = TENS[highCount - 1];
  if (size !== 0 && (high < least || (high === least && rest < 0) || high >= 10 * least)) return false;
  if (low < 0) {
    low += TENS[lowCount];
    high--;
  } else if (low >= TENS[lowCount]) {
    low -= TENS[lowCount];
    high++;
  }
  if (high === 10 * least) {
    high = least;
    exponent++;
  }

  let at = putDigits(bytes, start + width, Math.abs(exponent), 2);
  bytes[--at] = exponent < 0 ? MINUS : PLUS;
  bytes[--at] = LETTER_E;
  at = putDigits(bytes, putDigits(bytes, at, low, lowCount), high, highCount);
  bytes[at - 1] = bytes[at];
  bytes[at] = POINT;
  at -= 2;
  bytes[at] = value < 0 || Object.is(value, -0) ? MINUS : BLANK;
  while (at > start) bytes[--at] = BLANK;
  return true;
}

/** Writes `count` digits that end before `end`, and returns where they start. */
function putDigits(bytes: Uint8Array, end: number, value: number, count: number): number {
  let rest = value | 0;
  for (let at = end - 1; at >= end - count; at--) {
    const next = (rest / 10) | 0;
    bytes[at] = DIGIT_ZERO + rest - 10 * next;
    rest = next;
  }
  return end - count;
}
