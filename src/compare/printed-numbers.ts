export interface PrintedNumber {
  readonly value: number;
  /** One unit of the last printed digit; zero where the text is exact, as an integer is. */
  readonly unit: number;
}

/**
 * Fortran's numbers may touch (`0.1E+01-0.2E+01`, `1.0E+012.0E+01`), have a D for the E, or drop the letter
 * before an exponent of three digits (`0.5-120`).
 */
const NUMBER =
  /([-+]?(?:\d+\.\d*|\.\d+|\d+))(?:[ed]([-+]?\d+)(?!\.\d)|(?<=\.\d+)([-+]\d{3})(?![\d.]))?|(?<![a-z])[-+]?(?:nan|inf(?:inity)?)(?![a-z])/gi;

/** The numbers of a line, and its other text without blanks. */
export function splitLine(line: string): { words: string; numbers: PrintedNumber[] } {
  const numbers: PrintedNumber[] = [];
  const rest = line.replace(NUMBER, (text, mantissa?: string, lettered?: string, bare?: string) => {
    numbers.push(mantissa === undefined ? notFinite(text) : finite(mantissa, lettered ?? bare));
    return "\0";
  });
  return { words: rest.replace(/\s+/g, ""), numbers };
}

function finite(mantissa: string, exponent: string | undefined): PrintedNumber {
  const value = Number(`${mantissa}e${exponent ?? 0}`);
  const point = mantissa.indexOf(".");
  // With an exponent to hand, only a true zero is printed as one.
  if (point < 0 || (value === 0 && exponent !== undefined)) return { value, unit: 0 };
  return { value, unit: 10 ** (Number(exponent ?? 0) - (mantissa.length - point - 1)) };
}

function notFinite(text: string): PrintedNumber {
  const infinity = text.startsWith("-") ? Number.NEGATIVE_INFINITY : Number.POSITIVE_INFINITY;
  return { value: /nan/i.test(text) ? Number.NaN : infinity, unit: 0 };
}
