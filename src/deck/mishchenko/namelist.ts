import { parse } from "#generated/grammar/mishchenko";
import { type Diagnostic, Refusal, type SourceLocation } from "../../config/diagnostic.js";
import { didYouMean, quoted } from "../did-you-mean.js";
import type { Findings } from "../findings.js";
import { fortranNumber } from "../fortran-number.js";
import type { SourceText } from "../input-files.js";
import {
  AUTOMATIC,
  type GroupName,
  type Range,
  VARIABLES,
  type Variable,
  type VariableName,
} from "./variables.js";

interface Token {
  readonly text: string;
  readonly line: number;
  readonly column: number;
}

/** With no value it leaves the variable as it was. With no name it is stray text. */
type Item =
  { readonly name: Token; readonly value: Token | null } | { readonly name: null; readonly value: Token };

interface ParsedGroup {
  readonly name: Token;
  readonly items: readonly Item[];
  readonly closed: boolean;
  readonly leftover: Token | null;
}

const TABLE: Readonly<Record<string, Variable>> = VARIABLES;

/** The variables of one group. One that was refused holds NaN, and draws no further complaint. */
export class Namelist {
  readonly group: GroupName;
  private readonly file: string;
  private readonly opening: Token;
  private readonly given = new Map<string, { readonly value: number; readonly token: Token }>();

  constructor(
    { name: file, text }: SourceText,
    private readonly findings: Findings,
  ) {
    this.file = file;
    const parsed = parse(text) as ParsedGroup | null;
    const group = parsed?.name.text.toLowerCase();
    if (!parsed || (group !== "tmd" && group !== "ampld")) {
      throw new Refusal({
        code: "missing-keyword",
        cause: parsed
          ? `${quoted(`&${parsed.name.text}`)} is not a known group.`
          : "The deck has no namelist group.",
        remedy: "Begin a line with &tmd for random orientation, or with &ampld for a fixed one.",
        location: parsed ? this.placeOf(parsed.name) : { file },
      });
    }
    this.group = group;
    this.opening = parsed.name;
    for (const item of parsed.items) this.readItem(item);
    this.checkEnd(parsed);
  }

  /** The deck's value, or else the default. */
  value(name: VariableName, otherwise: number = TABLE[name][this.group] ?? Number.NaN): number {
    return this.given.get(name)?.value ?? otherwise;
  }

  /** Of the first of these that the deck sets, or else of the group. */
  location(...names: VariableName[]): SourceLocation {
    return this.placeOf(names.map((name) => this.given.get(name)?.token).find(Boolean) ?? this.opening);
  }

  /** Notes an error unless the variable is in a range that other variables call for. */
  require(name: VariableName, range: Range, because: string): void {
    const value = this.value(name);
    if (Number.isNaN(value) || range.holds(value)) return;
    const shown = this.given.has(name) ? value : `${value} by default`;
    this.refuse(
      `${name} is ${shown}, but ${because} it must be ${range.described}.`,
      `Set ${name} so.`,
      name,
    );
  }

  refuse(cause: string, remedy: string, ...names: VariableName[]): void {
    this.findings.error({ code: "bad-value", cause, remedy, location: this.location(...names) });
  }

  private placeOf({ line, column }: Token): SourceLocation {
    return { file: this.file, line, column };
  }

  private complain(token: Token, complaint: Omit<Diagnostic, "location">): void {
    this.findings.error({ ...complaint, location: this.placeOf(token) });
  }

  private readItem(item: Item): void {
    if (item.name === null) {
      this.complain(item.value, {
        code: "unused-value",
        cause: `${quoted(item.value.text)} is not of the form name=value.`,
        remedy: "Give each variable one number, with a point for decimals, and begin comments with !.",
      });
      return;
    }
    const name = item.name.text.toUpperCase();
    const variable = TABLE[name];
    if (variable?.[this.group] === undefined) this.refuseName(item.name);
    else if (item.value) this.given.set(name, { value: this.readValue(name, item.value), token: item.value });
  }

  private refuseName(token: Token): void {
    const name = token.text.toUpperCase();
    const known = Object.keys(TABLE).filter((other) => TABLE[other][this.group] !== undefined);
    const list = `The variables of &${this.group} are ${known.join(", ")}.`;
    const elsewhere = `It belongs to &${this.group === "tmd" ? "ampld" : "tmd"}. ${list}`;
    this.complain(token, {
      code: "unknown-keyword",
      cause: `${quoted(token.text)} is not a variable of &${this.group}.`,
      remedy: name in TABLE ? elsewhere : didYouMean(name, known, list),
    });
  }

  private readValue(name: string, token: Token): number {
    const { meaning, range, mayBeAuto } = TABLE[name];
    if (mayBeAuto && /^(['"]?)auto\1$/i.test(token.text)) return AUTOMATIC;
    const value = fortranNumber(token.text);
    if (value !== undefined && range.holds(value)) return value;
    const remedy = `Set ${name}, ${meaning}, to ${mayBeAuto ? "auto or " : ""}one number`;
    this.complain(
      token,
      value === undefined
        ? {
            code: "bad-number",
            cause: `${name} is ${quoted(token.text)}, which is not a number.`,
            remedy: `${remedy}; a namelist takes no expressions.`,
          }
        : {
            code: "bad-value",
            cause: `${name} is ${value}, but must be ${range.described}.`,
            remedy: `${remedy} in that range.`,
          },
    );
    return Number.NaN;
  }

  private checkEnd({ closed, leftover, items }: ParsedGroup): void {
    if (!closed) {
      const last = items.at(-1);
      this.complain(last?.value ?? last?.name ?? this.opening, {
        code: "missing-keyword",
        cause: `The group &${this.group} does not end, so the file may have been cut short.`,
        remedy: "End it with a line that holds /.",
      });
    }
    if (leftover) {
      this.findings.warn({
        code: "late-keyword",
        cause: `${quoted(leftover.text)} comes after the end of the group, and neither it nor what follows is read.`,
        remedy: "Move it above the /, or to a deck of its own.",
        location: this.placeOf(leftover),
      });
    }
  }
}
