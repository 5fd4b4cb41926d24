import { widening } from "../fortran.js";
import type { ColumnFormat } from "./table.js";

/** Outside this range an exponent has three digits. */
const TWO_DIGIT_EXPONENTS = { from: 1e-99, to: 1e100 };

/**
 * ES`width`.17E2. TERMS prints asterisks for an exponent of three digits. We print one decimal fewer, which keeps
 * the width and still identifies the double.
 */
export function doubleColumn(width: number): ColumnFormat {
  return (file, value) => {
    const size = Math.abs(value);
    if (size === 0 || (size >= TWO_DIGIT_EXPONENTS.from && size < TWO_DIGIT_EXPONENTS.to)) {
      file.scientific(value, width, 17, 2);
    } else file.write(widening.ES(value, width, 16, 3));
  };
}

/** 1x,ES24.17E2. */
export const fullPrecision: ColumnFormat = doubleColumn(25);

/** F`width`.`decimals` between two runs of blanks. A label often repeats down a column, so its text is kept. */
export function fixedColumn(width: number, decimals: number, before = "", after = ""): ColumnFormat {
  let last: number | undefined;
  let text = "";
  return (file, value) => {
    if (!Object.is(value, last)) text = before + widening.F(value, width, decimals) + after;
    last = value;
    file.write(text);
  };
}

export function integerColumn(width: number, before = ""): ColumnFormat {
  return (file, value) => file.write(before + widening.I(value, width));
}

/** ES`width`.`decimals`E2. */
export function scientificColumn(width: number, decimals: number): ColumnFormat {
  return (file, value) => file.scientific(value, width, decimals, 2);
}
