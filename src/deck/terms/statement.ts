import { parse } from "#generated/grammar/terms";
import { type Diagnostic, Refusal, type SourceLocation } from "../../config/diagnostic.js";
import { didYouMean, quoted } from "../did-you-mean.js";
import { fortranNumber } from "../fortran-number.js";

export interface DeckLine {
  readonly file: string;
  readonly line: number;
  readonly text: string;
}

export interface Word {
  readonly text: string;
  readonly column: number;
  readonly quoted: boolean;
}

/** A diagnostic whose place is known from the context, and whose remedy, unless given, is the line's usage. */
export type Complaint = Pick<Diagnostic, "code" | "cause"> & { readonly remedy?: string };

/** No quantity comes near this or its inverse, and products of a few such numbers still fit a double. */
export const LARGEST_NUMBER = 1e30;

/** A comma ends a number, and so does a comment with no blank before it. */
const numberPart = (word: string): string => word.replace(/[,#].*/, "");

/** The words of one line, taken in turn. Each reader is told the argument's name, for its refusal. */
export class Statement {
  readonly words: readonly Word[];
  private taken = 0;

  /** @param usage How the line should look. */
  constructor(
    readonly source: DeckLine,
    private readonly usage: string,
    startRule: "WordsLine" | "ScattererLine" = "WordsLine",
  ) {
    this.words = parse(source.text, { startRule }) as Word[];
  }

  get remaining(): number {
    return this.words.length - this.taken;
  }

  /** Of the word taken last. */
  get location(): SourceLocation {
    const { file, line } = this.source;
    return { file, line, column: this.words[Math.max(this.taken - 1, 0)]?.column };
  }

  /** The next word, without taking it; "" at the end. */
  peek(): string {
    return this.words[this.taken]?.text ?? "";
  }

  nextIsNumber(): boolean {
    return this.remaining > 0 && fortranNumber(numberPart(this.peek())) !== undefined;
  }

  diagnostic({ code, cause, remedy }: Complaint, location = this.location): Diagnostic {
    return { code, cause, remedy: remedy ?? `Write: ${this.usage}.`, location };
  }

  refusal(complaint: Complaint, location = this.location): Refusal {
    return new Refusal(this.diagnostic(complaint, location));
  }

  word(name: string): string {
    if (this.remaining > 0) return this.words[this.taken++].text;
    const end = { ...this.location, column: this.source.text.trimEnd().length + 1 };
    throw this.refusal({ code: "missing-value", cause: `This line ends before its ${name}.` }, end);
  }

  /** One of `choices`, in any letter case. */
  choice<Choice extends string>(name: string, choices: readonly Choice[]): Choice {
    const word = this.word(name);
    const found = choices.find((choice) => choice.toLowerCase() === word.toLowerCase());
    if (found !== undefined) return found;
    const remedy = didYouMean(word, choices, `Write one of: ${choices.join(", ")}.`);
    throw this.refusal({ code: "bad-value", cause: `${quoted(word)} is not a known ${name}.`, remedy });
  }

  real(name: string): number {
    const word = this.word(name);
    const value = fortranNumber(numberPart(word));
    if (value === undefined || Math.abs(value) > LARGEST_NUMBER) {
      const fault = value === undefined ? "is not a finite number" : `is beyond ${LARGEST_NUMBER}`;
      const cause = `The ${name} is ${quoted(word)}, which ${fault}.`;
      throw this.refusal({ code: "bad-number", cause });
    }
    if (/^[^#,]*,[+-]?\.?\d/.test(word)) {
      throw this.refusal({
        code: "ambiguous-comma",
        cause: `The comma in ${quoted(word)} would end the ${name} at ${value}, and what follows it would be lost.`,
        remedy: "Write decimals with a point, and put blanks between numbers.",
      });
    }
    return value;
  }

  positive(name: string): number {
    const value = this.real(name);
    if (value >= 1 / LARGEST_NUMBER) return value;
    throw this.refusal({ code: "bad-value", cause: `The ${name} is ${value}, but must be above zero.` });
  }

  integer(name: string, least = -Infinity, most = Infinity): number {
    const value = this.real(name);
    if (!Number.isInteger(value)) {
      throw this.refusal({
        code: "bad-number",
        cause: `The ${name} is ${value}, but must be a whole number.`,
      });
    }
    if (value >= least && value <= most) return value;
    const bound = value < least ? `at least ${least}` : `at most ${most}`;
    throw this.refusal({ code: "bad-value", cause: `The ${name} is ${value}, but must be ${bound}.` });
  }

  /** Refuses what has not been taken: a further word, or text that a comma has cut off a number. */
  end(): void {
    for (const [at, { text, column, quoted: isQuoted }] of this.words.entries()) {
      const isNumber = !isQuoted && fortranNumber(numberPart(text)) !== undefined;
      const surplus = at >= this.taken ? text : isNumber && /^[^#,]*,+([^#,]+)/.exec(text)?.[1];
      if (surplus) {
        const cause = `${quoted(surplus)} has no meaning here, and would be ignored.`;
        const remedy = `Delete it, or put # before a comment. Write: ${this.usage}.`;
        throw this.refusal({ code: "unused-value", cause, remedy }, { ...this.location, column });
      }
      if (isNumber && text.includes("#")) return;
    }
  }

  /** A word that does not even begin as a number is surplus, and is left. */
  optionalInteger(name: string, least?: number, most?: number): number | undefined {
    return /^[+\-.\d]/.test(this.peek()) ? this.integer(name, least, most) : undefined;
  }
}
