import type { Complex } from "../../math/complex.js";
import { widening } from "../fortran.js";
import type { OutputFile } from "../output-file.js";

export const radians = (degrees: number): number => (degrees * Math.PI) / 180;

/** The same angle, from −180° to 180°. */
export const principalAngle = (degrees: number): number =>
  Math.abs(degrees) <= 180 ? degrees : degrees - 360 * Math.round(degrees / 360);

export const parts = ({ re, im }: Complex): number[] => [re, im];

/** Fortran's `nIw`, `nFw.d`, `nEw.d` and `nESw.d`. A value too wide for its field widens it. */
export const I = (width: number, ...values: number[]): string =>
  values.map((value) => widening.I(value, width)).join("");

function repeated(
  descriptor: "F" | "E" | "ES",
): (width: number, decimals: number, ...values: number[]) => string {
  return (width, decimals, ...values) =>
    values.map((value) => widening[descriptor](value, width, decimals)).join("");
}

export const F = repeated("F");
export const E = repeated("E");
export const ES = repeated("ES");

/** A label, which starts in column 2, and its values on the lines below. */
export function labelled(file: OutputFile, label: string, ...lines: string[]): void {
  file.line(` ${label}`);
  for (const line of lines) file.line(line);
}

/** A result that the run's own requests guarantee. */
export function present<T>(value: T | undefined): T {
  if (value === undefined) throw new Error("a requested result is missing");
  return value;
}
