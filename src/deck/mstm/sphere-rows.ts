import { Refusal, type SourceLocation, type Warn } from "../../config/diagnostic.js";
import type { Complex } from "../../math/complex.js";
import type { Vector3 } from "../../math/geometry.js";
import { quoted } from "../did-you-mean.js";
import { fortranNumber } from "../fortran-number.js";
import type { TableRow } from "../table-rows.js";
import { type Item, itemsOf } from "./syntax.js";
import { isUsable, leadingNumbers } from "./values.js";

/** A sphere line as typed, before any scale factor. */
export interface SphereRow {
  readonly position: Vector3;
  readonly radius: number;
  /** The refractive index; in version 4, that of left-handed waves if there is a `second`. */
  readonly index?: Complex;
  /** The chiral factor, or in version 4 the index of right-handed waves. */
  readonly second?: Complex;
  readonly tMatrixFile?: string;
  readonly location: SourceLocation;
}

const COLUMNS_23 = ["radius", "x", "y", "z", "n", "k", "Re β", "Im β"];
const COLUMNS_4 = ["x", "y", "z", "radius"];
const FORM_23 = "Write each sphere as: radius x y z, and then, if wanted, n k or n k Reβ Imβ.";
const FORM_4 = "Write each sphere as: x y z, and then, if wanted, the radius and the index as (n,k).";

/** What begins like a number, or is one that a double cannot hold, was meant as a value and not as a remark. */
const MEANT_AS_VALUE = /^[-+.(\d]|^(?:nan|inf|infinity)$/i;

function itemsOfRow({ text, fields }: TableRow): readonly Item[] {
  if (/[(*!%]/.test(text)) {
    const items = itemsOf(text).map((item) => item ?? "");
    return items.slice(0, items.findLastIndex((item) => item !== "") + 1);
  }
  return fields.map((field) => fortranNumber(field) ?? field);
}

function badColumn(
  column: string,
  item: Item | undefined,
  remedy: string,
  location: SourceLocation,
): Refusal {
  if (item === undefined || item === "") {
    return new Refusal({ code: "missing-value", cause: `This sphere has no ${column}.`, remedy, location });
  }
  const text = typeof item === "object" ? `(${item.re},${item.im})` : String(item);
  return new Refusal({
    code: "bad-number",
    cause: `This sphere's ${column} is ${quoted(text)}, which is not a usable number.`,
    remedy,
    location,
  });
}

function isRemark(item: Item | undefined): boolean {
  return (
    item === undefined ||
    typeof item === "boolean" ||
    (typeof item === "string" && item !== "" && !MEANT_AS_VALUE.test(item))
  );
}

/** A word where an optional column could stand may be a value that went missing. */
function warnOfRemark(item: Item | undefined, column: string, location: SourceLocation, warn: Warn): void {
  if (typeof item !== "string") return;
  warn({
    code: "unused-value",
    cause: `${quoted(item)} is taken as a remark, so this sphere has the default ${column}.`,
    remedy: "Write the value there, or begin the remark with !.",
    location,
  });
}

function checkRadius(radius: number, order: string, location: SourceLocation): void {
  if (radius > 0) return;
  throw new Refusal({
    code: "out-of-range",
    cause: `This sphere's radius is ${radius}.`,
    remedy: `It must be above 0. In this version the radius is the ${order} column.`,
    location,
  });
}

/** The number of columns that a line of 2.2 or 3.0 uses. */
export function columnCount({ index, second }: SphereRow): number {
  return second ? 8 : index ? 6 : 4;
}

/** `radius x y z [n k [βr βi]]`, or `radius x y z file`. */
export function sphereRow23(row: TableRow, location: SourceLocation, warn: Warn): SphereRow {
  const items = itemsOfRow(row);
  const numbers = leadingNumbers(items).slice(0, COLUMNS_23.length);
  const count = numbers.length;
  const position: Vector3 = [numbers[1], numbers[2], numbers[3]];
  if (
    count === 4 &&
    row.fields.length === 5 &&
    /[a-z]/i.test(row.fields[4]) &&
    !/^[!%(]/.test(row.fields[4])
  ) {
    return { radius: numbers[0], position, tMatrixFile: row.fields[4], location };
  }
  if (count < 4 || count % 2 === 1 || (count < COLUMNS_23.length && !isRemark(items[count]))) {
    throw badColumn(COLUMNS_23[count], items[count], FORM_23, location);
  }
  checkRadius(numbers[0], "first", location);
  if (count < COLUMNS_23.length) warnOfRemark(items[count], COLUMNS_23[count], location, warn);
  const pair = (at: number): Complex | undefined =>
    count > at ? { re: numbers[at], im: numbers[at + 1] } : undefined;
  return { radius: numbers[0], position, index: pair(4), second: pair(6), location };
}

/** `x y z [radius [(m) [(m_R)]]]`. */
export function sphereRow4(row: TableRow, location: SourceLocation, warn: Warn): SphereRow {
  const items = itemsOfRow(row);
  const numbers = leadingNumbers(items);
  const count = numbers.length;
  if (count < 3 || (count === 3 && !isRemark(items[3])))
    throw badColumn(COLUMNS_4[count], items[count], FORM_4, location);
  const radius = numbers[3] ?? 1;
  checkRadius(radius, "fourth", location);
  const position: Vector3 = [numbers[0], numbers[1], numbers[2]];
  if (count > 4) {
    warn({
      code: "surplus-values",
      cause: "The numbers after the radius are not used: a refractive index counts only in brackets.",
      remedy: "If they are the index, write it as (n,k).",
      location,
    });
  }
  if (count === 3) warnOfRemark(items[3], "radius", location, warn);
  if (count !== 4) return { position, radius, location };
  const indexAt = (at: number): Complex | undefined => {
    const item = items[at];
    if (typeof item === "object" && isUsable(item.re) && isUsable(item.im)) return item;
    if (isRemark(item) || (at === 5 && typeof item === "number")) return undefined;
    throw badColumn("refractive index", item, FORM_4, location);
  };
  const index = indexAt(4);
  warnOfRemark(items[4], "index", location, warn);
  return { position, radius, index, second: index && indexAt(5), location };
}
