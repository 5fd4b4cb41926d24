/** Fortran's edit descriptors. Arguments are in the descriptor's order: `ES(x, 24, 17, 2)` is ES24.17E2. */
export interface EditDescriptors {
  I(value: number, width: number): string;
  F(value: number, width: number, decimals: number): string;
  /** 0.ddd with an exponent; without `exponentDigits`, an exponent of three digits takes the letter's place. */
  E(value: number, width: number, decimals: number, exponentDigits?: number): string;
  /** d.ddd with an exponent. */
  ES(value: number, width: number, decimals: number, exponentDigits?: number): string;
  D(value: number, width: number, decimals: number): string;
}

/** Exactly as gfortran prints: a value too wide for its field becomes asterisks. Width 0 asks for no padding. */
export const fortran: EditDescriptors = descriptors((_text, width) => "*".repeat(width));

/** The same wherever the value fits. Where it does not, the field grows and starts with a blank: no number is lost. */
export const widening: EditDescriptors = descriptors((text) => ` ${text}`);

/** A result that is not a number is our bug, and must never reach a file. */
export function assertFinite(value: number): void {
  if (!Number.isFinite(value)) throw new RangeError(`a result is ${value}`);
}

function descriptors(overflow: (text: string, width: number) => string): EditDescriptors {
  const inField = (text: string, width: number): string => {
    if (width === 0 || text.length <= width) return text.padStart(width);
    const short = text.replace(/^(-?)0(?=\.\d)/, "$1");
    return short.length <= width ? short : overflow(text, width);
  };
  const withExponent = (
    mantissa: string,
    letter: string,
    exponent: number,
    width: number,
    exponentDigits: number | undefined,
  ): string => {
    const digits = String(Math.abs(exponent)).padStart(exponentDigits ?? 2, "0");
    const shown = exponentDigits === undefined && digits.length > 2 ? "" : letter;
    const text = `${mantissa}${shown}${exponent < 0 ? "-" : "+"}${digits}`;
    if (digits.length <= (exponentDigits ?? 3)) return inField(text, width);
    return overflow(text, width).padStart(width);
  };
  const fraction =
    (letter: string): EditDescriptors["E"] =>
    (value, width, decimals, exponentDigits) => {
      const { digits, exponent } = significantDigits(value, decimals);
      const mantissa = `${signOf(value)}0.${digits}`;
      return withExponent(mantissa, letter, value === 0 ? 0 : exponent + 1, width, exponentDigits);
    };
  return {
    I: (value, width) => {
      if (!Number.isInteger(value)) throw new RangeError(`${value} is not an integer`);
      return inField(String(value), width);
    },
    F: (value, width, decimals) => inField(signOf(value) + fixedDigits(value, decimals), width),
    E: fraction("E"),
    D: fraction("D"),
    ES: (value, width, decimals, exponentDigits) => {
      const { digits, exponent } = significantDigits(value, decimals + 1);
      const mantissa = `${signOf(value)}${digits[0]}.${digits.slice(1)}`;
      return withExponent(mantissa, "E", exponent, width, exponentDigits);
    },
  };
}

/** Negative zero, and a negative value that rounds to zero, keep their sign. */
function signOf(value: number): string {
  return value < 0 || Object.is(value, -0) ? "-" : "";
}

/** From here on `toFixed` answers with an exponent. */
const FIXED_LIMIT = 1e21;

function fixedDigits(value: number, decimals: number): string {
  assertFinite(value);
  const size = Math.abs(value);
  if (size >= FIXED_LIMIT) return `${BigInt(size)}.${"0".repeat(decimals)}`;
  const text = tieToEven(size.toFixed(decimals), size, decimals);
  return decimals === 0 ? `${text}.` : text;
}

/** |value| ≈ d.dd… × 10^exponent. */
function significantDigits(value: number, count: number): { digits: string; exponent: number } {
  assertFinite(value);
  const size = Math.abs(value);
  const text = size.toExponential(count - 1);
  const end = count === 1 ? 1 : count + 1;
  const exponent = Number(text.slice(end + 1));
  return { digits: tieToEven(text[0] + text.slice(2, end), size, count - 1 - exponent), exponent };
}

/**
 * JavaScript rounds an exact tie up, and gfortran to the even digit. `size` lies midway between two multiples
 * of 10^−decimals when size·2^(decimals + 1) is an odd integer, and for decimals < 0 a multiple of 5^−decimals.
 */
function tieToEven(rounded: string, size: number, decimals: number): string {
  const scaled = size * 2 ** (decimals + 1);
  if (scaled % 2 !== 1 || (decimals < 0 && scaled % 5 ** -decimals !== 0)) return rounded;
  const last = Number(rounded.at(-1));
  return last % 2 === 0 ? rounded : rounded.slice(0, -1) + (last - 1);
}
