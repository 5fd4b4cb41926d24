import { Refusal, type SourceLocation } from "../../config/diagnostic.js";
import { type Complex, complex } from "../../math/complex.js";
import { quoted } from "../did-you-mean.js";
import { type Keyword, LARGEST_VALUE, type Value } from "./keyword.js";
import type { Item } from "./syntax.js";

/** The values typed for a keyword. */
export interface ValueSource {
  readonly name: string;
  readonly keyword: Keyword;
  readonly items: readonly Item[];
  readonly text: string;
  readonly location: SourceLocation;
}

/** The same as they were read, with the nulls of `2*`. */
export type ListedValues = Omit<ValueSource, "items"> & { readonly items: readonly (Item | null)[] };

/** A null takes its place's part of `earlier`, whose last part repeats; an empty list has zeros. Without that it is a value left out. */
export function filledFrom(source: ListedValues, earlier?: Value): ValueSource {
  const parts = [earlier ?? ""].flat();
  const items = source.items.map((item, at) => item ?? parts[Math.min(at, parts.length - 1)] ?? 0);
  return { ...source, items };
}

function badValue({ name, text, location }: ValueSource, wanted: string): Refusal {
  return new Refusal({
    code: "bad-value",
    cause: `${name} is given ${quoted(text.trim())}, but takes ${wanted}.`,
    remedy: `Write ${wanted} on the line below ${name}.`,
    location,
  });
}

export const isUsable = (item: Item | undefined): item is number =>
  typeof item === "number" && Math.abs(item) <= LARGEST_VALUE;

/** Also for the values that a loop gives. */
export function checkRange(name: string, { range }: Keyword, value: number, location: SourceLocation): void {
  if (!range || range.allows(value)) return;
  throw new Refusal({
    code: "out-of-range",
    cause: `${name} is ${value}.`,
    remedy: `It must be ${range.wanted}.`,
    location,
  });
}

/** The numbers at the start of the list. */
export function leadingNumbers(items: readonly Item[]): number[] {
  const end = items.findIndex((item) => !isUsable(item));
  return items.slice(0, end < 0 ? items.length : end) as number[];
}

function scalar(source: ValueSource): number {
  const { name, keyword, items, location } = source;
  const isInteger = keyword.kind === "integer";
  const value = isInteger && typeof items[0] === "boolean" ? Number(items[0]) : items[0];
  if (!isUsable(value)) throw badValue(source, isInteger ? "a whole number" : "a finite number");
  if (isInteger && !Number.isInteger(value)) throw badValue(source, "a whole number");
  checkRange(name, keyword, value, location);
  return value;
}

function truth(source: ValueSource, at = 0): boolean {
  const item = source.items[Math.min(at, source.items.length - 1)];
  if (typeof item === "boolean") return item;
  if (item === 0 || item === 1) return item === 1;
  throw badValue(source, "t or f");
}

/** A real number stands for a complex one only where it cannot be the first half of a pair without brackets. */
export function complexValues(source: ValueSource): Complex[] {
  const values: Complex[] = [];
  for (const [at, item] of source.items.entries()) {
    if (typeof item === "object" && isUsable(item.re) && isUsable(item.im)) values.push(item);
    else if (isUsable(item) && typeof source.items[at + 1] !== "number") values.push(complex(item));
    else break;
  }
  if (values.length === 0) throw badValue(source, "complex numbers in brackets, such as (1.5,0.1)");
  return values;
}

/** In version 4, a vector that is given too few values repeats its last. */
function numberList(source: ValueSource, repeatsLast: boolean): number[] {
  const { counts } = source.keyword;
  const numbers = leadingNumbers(source.items);
  if (!counts) return numbers;
  const isWhole = numbers.length === source.items.length;
  if (repeatsLast && numbers.length > 0 && isWhole) {
    return Array.from({ length: counts[0] }, (_, at) => numbers[Math.min(at, numbers.length - 1)]);
  }
  if (numbers.length >= counts[0]) return numbers.slice(0, counts[0]);
  if (counts.includes(numbers.length)) return numbers;
  throw badValue(source, `${counts.join(" or ")} numbers`);
}

/** The value of any keyword but a file name. Surplus items are ignored, as Fortran does. */
export function typedValue(source: ValueSource, repeatsLast: boolean): Value {
  switch (source.keyword.kind) {
    case "logical":
      return truth(source);
    case "logicals":
      return [0, 1, 2].map((at) => Number(truth(source, at)));
    case "complex":
      return complexValues(source)[0];
    case "complexes":
      return complexValues(source);
    case "reals":
      return numberList(source, repeatsLast);
    default:
      return scalar(source);
  }
}
