import { parse } from "#generated/grammar/terms";
import { Refusal, type SourceLocation } from "../../config/diagnostic.js";
import type { Complex } from "../../math/complex.js";
import { closestWord, didYouMean, quoted } from "../did-you-mean.js";
import { fortranNumber } from "../fortran-number.js";
import { type Unit, unitNamed } from "../units.js";
import { type Complaint, type DeckLine, LARGEST_NUMBER, type Word } from "./statement.js";

interface WrittenOption {
  readonly name: string;
  readonly values: readonly string[];
  readonly column: number;
}

interface WrittenDefinition {
  readonly kind: Word;
  readonly subject?: Word;
  readonly options: readonly WrittenOption[];
  readonly stray?: Word;
}

/** One kind of row, such as a spheroid. Every `name=` in its usage is an option that the row may have. */
export interface DefinitionKind {
  readonly usage: string;
}

/** A row of Shapes or Materials: a kind, perhaps what it is made of, and options `name=value,value`. */
export class Definition<Kind extends DefinitionKind = DefinitionKind> {
  readonly name: string;
  readonly kind: Kind;
  private readonly written: WrittenDefinition;

  constructor(
    private readonly row: DeckLine,
    kinds: Readonly<Record<string, Kind>>,
  ) {
    this.written = parse(row.text, { startRule: "DefinitionLine" }) as WrittenDefinition;
    const { kind, stray } = this.written;
    const names = Object.keys(kinds);
    this.name = kind.text.toLowerCase();
    if (!names.includes(this.name)) {
      const remedy = didYouMean(kind.text, names, `Write one of: ${names.join(", ")}.`);
      throw this.refusal({ code: "bad-value", cause: `${quoted(kind.text)} is not a known kind.`, remedy });
    }
    this.kind = kinds[this.name];
    if (stray) {
      const cause = `${quoted(stray.text)} is not of the form name=value.`;
      throw this.refusal({ code: "unknown-option", cause }, this.at(stray.column));
    }
    this.checkOptionNames();
  }

  /** Of an option, or else of the row. */
  location(option?: string): SourceLocation {
    return this.at((this.find(option) ?? this.written.kind).column);
  }

  refusal({ code, cause, remedy }: Complaint, location = this.location()): Refusal {
    return new Refusal({
      code,
      cause,
      remedy: remedy ?? `Write: ${this.name} ${this.kind.usage}.`,
      location,
    });
  }

  get hasSubject(): boolean {
    return this.written.subject !== undefined;
  }

  /** The materials, from the core outward, and where they stand. */
  subject(): { names: string[]; location: SourceLocation } {
    const { subject } = this.written;
    if (!subject) throw this.refusal({ code: "missing-value", cause: `This ${this.name} has no material.` });
    return { names: subject.text.split("@"), location: this.at(subject.column) };
  }

  has(option: string): boolean {
    return this.find(option) !== undefined;
  }

  /** All the values of an option. */
  list(option: string): readonly string[] {
    const values = this.find(option)?.values;
    if (values) return values;
    throw this.refusal({ code: "missing-value", cause: `This ${this.name} has no ${option}=.` });
  }

  /** One of the units `names`, in any of its spellings. */
  unit(option: string, names: readonly string[]): Unit {
    const unit = unitNamed(this.text(option));
    return unit && names.includes(unit.name) ? unit : (unitNamed(this.choice(option, names)) as Unit);
  }

  /** The value for one of `regions` regions. A single value serves them all. */
  text(option: string, region = 0, regions = 1): string {
    const values = this.list(option);
    if (values.length === 1 || values.length === regions) return values[Math.min(region, values.length - 1)];
    const cause = `${option}= has ${values.length} values where ${regions} ${regions === 1 ? "is" : "are"} wanted.`;
    const remedy = "Give one for each material, from the core outward, and write decimals with a point.";
    throw this.refusal({ code: "bad-value", cause, remedy }, this.location(option));
  }

  /** A number that passes `test`, which `wanted` puts into words. */
  number(option: string, { test, wanted }: NumberRule, region?: number, regions?: number): number {
    const text = this.text(option, region, regions);
    const value = fortranNumber(text);
    if (value !== undefined && Math.abs(value) <= LARGEST_NUMBER && test(value)) return value;
    const cause = `${option}= is ${quoted(text)}, but must be ${wanted}.`;
    throw this.refusal({ code: "bad-value", cause }, this.location(option));
  }

  complex(option: string): Complex {
    const text = this.text(option);
    const value = parse(text, { startRule: "ComplexLine" }) as Complex | undefined;
    if (value && Math.hypot(value.re, value.im) <= LARGEST_NUMBER) return value;
    const cause = `${option}= is ${quoted(text)}, but must be a real number or (Re,Im).`;
    throw this.refusal({ code: "bad-number", cause }, this.location(option));
  }

  choice<Choice extends string>(option: string, choices: readonly Choice[]): Choice {
    const text = this.text(option);
    const found = choices.find((choice) => choice.toLowerCase() === text.toLowerCase());
    if (found !== undefined) return found;
    const remedy = didYouMean(text, choices, `Write one of: ${choices.join(", ")}.`);
    throw this.refusal(
      { code: "bad-value", cause: `${option}= cannot be ${quoted(text)}.`, remedy },
      this.location(option),
    );
  }

  private at(column: number): SourceLocation {
    return { file: this.row.file, line: this.row.line, column };
  }

  private find(option?: string): WrittenOption | undefined {
    return this.written.options.find(({ name }) => name.toLowerCase() === option);
  }

  private checkOptionNames(): void {
    const known: readonly string[] = this.kind.usage.match(/[a-z]+(?==)/g) ?? [];
    for (const option of this.written.options) {
      const name = option.name.toLowerCase();
      if (!known.includes(name)) {
        const cause = `${this.name} has no option ${quoted(option.name)}.`;
        const closest = name.length > 1 ? closestWord(name, known) : undefined;
        const remedy = closest && `Did you mean ${closest}?`;
        throw this.refusal({ code: "unknown-option", cause, remedy }, this.at(option.column));
      }
      if (this.find(name) !== option) {
        throw this.refusal({ code: "bad-value", cause: `${name}= is given twice.` }, this.at(option.column));
      }
    }
  }
}

export interface NumberRule {
  readonly test: (value: number) => boolean;
  readonly wanted: string;
}

export const POSITIVE: NumberRule = {
  test: (value) => value >= 1 / LARGEST_NUMBER,
  wanted: "a number above zero",
};
