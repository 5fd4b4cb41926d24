import type { Refusal } from "../../config/diagnostic.js";
import type { IndexCurve } from "../../config/material.js";
import { FORMULAS } from "../../materials/refractive-index.js";
import { quoted } from "../did-you-mean.js";
import { fortranNumber } from "../fortran-number.js";

/** `cause` has no full stop. */
export type Fault = (cause: string, line?: number) => Refusal;

/** The value of a key and its first line; without `text` the key is absent, and the line is the entry's. */
interface Field {
  readonly text?: string;
  readonly line: number;
}

/** One item of DATA. Wavelengths are in µm. */
export interface Entry {
  readonly n?: IndexCurve;
  readonly k?: IndexCurve;
  readonly range: readonly [number, number];
}

function numbersOf({ text = "", line }: Field, fault: Fault): number[] {
  return (text.match(/\S+/g) ?? []).map((word) => {
    const value = fortranNumber(word);
    if (value === undefined || !Number.isFinite(value)) throw fault(`${quoted(word)} is not a number`, line);
    return value;
  });
}

/** Rows may come in any order, and those of one wavelength are averaged. `parts` is "n", "k" or "nk". */
function readTable(parts: string, data: Field, fault: Fault): Entry {
  const rows = new Map<number, number[][]>();
  for (const [offset, text] of (data.text ?? "").split("\n").entries()) {
    const line = data.line + offset;
    const [wavelength, ...values] = numbersOf({ text, line }, fault);
    if (wavelength === undefined) continue;
    if (values.length !== parts.length || wavelength <= 0)
      throw fault(`The row ${quoted(text)} is not a wavelength and ${[...parts].join(" and ")}`, line);
    rows.set(wavelength, [...(rows.get(wavelength) ?? []), values]);
  }
  if (rows.size === 0) throw fault("The table has no rows of data", data.line);
  const sorted = [...rows].sort(([a], [b]) => a - b);
  const wavelengths = Float64Array.from(sorted, ([wavelength]) => wavelength);
  const curve = (column: number): IndexCurve | undefined => {
    if (column < 0) return undefined;
    const mean = (equals: number[][]): number =>
      equals.reduce((sum, row) => sum + row[column], 0) / equals.length;
    return { wavelengths, values: Float64Array.from(sorted, ([, equals]) => mean(equals)) };
  };
  const range = [wavelengths[0], wavelengths[wavelengths.length - 1]] as const;
  return { n: curve(parts.indexOf("n")), k: curve(parts.indexOf("k")), range };
}

function readFormula(formula: number, field: (key: string) => Field, fault: Fault): Entry {
  const limits = field(field("range").text === undefined ? "wavelength_range" : "range");
  const [shortest, longest, surplus] = numbersOf(limits, fault);
  if (!(shortest >= 0 && longest >= shortest) || surplus !== undefined)
    throw fault("A formula needs wavelength_range: its shortest and its longest wavelength", limits.line);
  const listed = field("coefficients");
  const coefficients = numbersOf(listed, fault);
  const { count } = FORMULAS[formula - 1];
  if (coefficients.length === 0 || coefficients.slice(count).some((value) => value !== 0))
    throw fault(
      `Formula ${formula} takes 1 to ${count} coefficients, not ${coefficients.length}`,
      listed.line,
    );
  return { n: { formula, coefficients }, range: [shortest, longest] };
}

export function readEntry(field: (key: string) => Field, fault: Fault): Entry {
  const { text: type = "", line } = field("type");
  const [, parts, formula] = /^(?:tabulated +(nk|n|k)|formula +([1-9]))$/.exec(type.trim()) ?? [];
  if (parts) return readTable(parts, field("data"), fault);
  if (formula) return readFormula(Number(formula), field, fault);
  throw fault(`The type ${quoted(type)} is ${/n2/.test(type) ? "the nonlinear index" : "unknown"}`, line);
}
