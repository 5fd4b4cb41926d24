import { Refusal, type SourceLocation } from "../../config/diagnostic.js";
import { didYouMean, quoted } from "../did-you-mean.js";
import type { Findings } from "../findings.js";
import type { SourceText } from "../input-files.js";
import type { Keyword, Value } from "./keyword.js";
import { type Loop, loopFrom, loopNumbers } from "./loops.js";
import {
  firstWord,
  itemsOf,
  knows,
  nameOn,
  SYNTAX,
  type Syntax,
  startsWithNumber,
  wordsOf,
} from "./syntax.js";
import { filledFrom, type ListedValues, typedValue } from "./values.js";

export interface Assignment {
  readonly name: string;
  readonly value: Value;
  /** Replaces `value` if the list has nulls, which keep parts of the value that was in force. */
  readonly valueAfter?: (earlier: Value) => Value;
  readonly line: number;
}

/** Sphere lines in the deck. Empty lines stand for all that is above them, so that rows keep their numbers. */
export interface InlineSpheres {
  readonly source: SourceText;
  readonly line: number;
}

/** The part of a deck up to `new_run` or the end. */
export interface Block {
  readonly assignments: Assignment[];
  readonly loops: Loop[];
  readonly comments: string[];
  spheres?: InlineSpheres;
}

const DECIMAL_COMMA = /^\s*"?[-+]?\d+,\d+(?:[ed][-+]?\d+)?"?\s*$/i;

const emptyBlock = (): Block => ({ assignments: [], loops: [], comments: [] });

class BlockReader {
  private readonly blocks = [emptyBlock()];
  private block = this.blocks[0];
  /** The number of lines read, which is also the number of the line read last. */
  private line = 0;

  constructor(
    private readonly file: string,
    private readonly lines: readonly string[],
    private readonly syntax: Syntax,
    private readonly findings: Findings,
  ) {}

  read(): Block[] {
    for (
      let word = this.peekWord();
      word !== undefined && word !== "end_of_options";
      word = this.peekWord()
    ) {
      const statement = word;
      this.line++;
      this.findings.attempt(() => this.statement(statement));
    }
    return this.blocks;
  }

  private get here(): SourceLocation {
    return { file: this.file, line: this.line };
  }

  /** Passes over empty lines and comments; the first word of the line after them, which stays unread. */
  private peekWord(): string | undefined {
    for (; this.line < this.lines.length; this.line++) {
      const word = firstWord(this.lines[this.line]);
      if (word !== undefined) return word;
    }
    return undefined;
  }

  private atKeyword(): boolean {
    const word = this.peekWord();
    return word === undefined || knows(this.syntax, word);
  }

  private statement(word: string): void {
    if (!knows(this.syntax, word)) this.unknown(word);
    else if (this.syntax.version === 2 && this.block.spheres) this.afterLastKeyword(word);
    else if (word === "new_run") {
      this.block = emptyBlock();
      this.blocks.push(this.block);
    } else if (word === "sphere_data" || word === "sphere_sizes_and_positions") this.sphereLines();
    else if (word === "begin_comment") this.comment();
    else if (word === "multiple_run" || word === "loop_variable") this.loop(word);
    else if (Object.hasOwn(this.syntax.keywords, word)) this.assignment(word, this.syntax.keywords[word]);
  }

  private skipValues(): void {
    while (!this.atKeyword() && /^[^a-z]|^[tf]$|\./.test(this.peekWord() ?? "")) this.line++;
  }

  private unknown(word: string): void {
    const location = this.here;
    const other = Object.values(SYNTAX).find((syntax) => knows(syntax, word));
    const isOnlyLine = this.syntax.version !== 4;
    const finding = {
      code: "unknown-keyword",
      cause: `${quoted(this.lines[this.line - 1].trim())} is not a keyword of ${this.syntax.name}${isOnlyLine ? ", and is skipped" : ""}.`,
      remedy: other
        ? `It belongs to ${other.name}; keep to one version, or name it with --dialect.`
        : didYouMean(word, wordsOf(this.syntax), "Remove the line, or begin it with ! to make it a comment."),
      location,
    };
    this.skipValues();
    if (isOnlyLine) this.findings.warn(finding);
    else this.findings.error(finding);
  }

  private afterLastKeyword(word: string): void {
    this.findings.warn({
      code: "late-keyword",
      cause: `${word} has no effect: MSTM 2.2 reads no keyword after the sphere lines.`,
      remedy: "Move it above sphere_sizes_and_positions, or run the deck with --dialect mstm3.",
      location: this.here,
    });
    if (this.syntax.keywords[word]?.kind === "name") this.line++;
    this.skipValues();
  }

  private sphereLines(): void {
    const first = this.line;
    const isRow = (text: string): boolean => startsWithNumber(text) || !this.endsList(firstWord(text));
    while (this.line < this.lines.length && isRow(this.lines[this.line])) this.line++;
    const text = "\n".repeat(first) + this.lines.slice(first, this.line).join("\n");
    this.block.spheres = { source: { name: this.file, text }, line: first };
  }

  /** A misspelt keyword ends the list too, and is then reported as such. */
  private endsList(word: string | undefined): boolean {
    return word !== undefined && /^[a-z]+_[a-z]/.test(word);
  }

  private comment(): void {
    const location = this.here;
    for (; this.line < this.lines.length; this.line++) {
      if (firstWord(this.lines[this.line]) === "end_comment") return;
      this.block.comments.push(this.lines[this.line].trimEnd());
    }
    throw new Refusal({
      code: "missing-value",
      cause: "This comment never ends.",
      remedy: "Close it with a line end_comment.",
      location,
    });
  }

  private missingValue(name: string, location: SourceLocation): Refusal {
    const remedy = `Write it on a line of its own, below ${name}.`;
    return new Refusal({ code: "missing-value", cause: `${name} has no value.`, remedy, location });
  }

  /** Fortran reads on to the next line until it has `wanted` values. */
  private values(name: string, keyword: Keyword, wanted: number, gapsAreNulls = false): ListedValues {
    const keywordLocation = this.here;
    if (this.atKeyword()) throw this.missingValue(name, keywordLocation);
    const text = this.lines[this.line++];
    const location = this.here;
    const items = itemsOf(text, gapsAreNulls);
    while (items.length < wanted && !this.atKeyword() && startsWithNumber(this.lines[this.line])) {
      items.push(...itemsOf(this.lines[this.line++], gapsAreNulls));
    }
    return { name, keyword, items, text, location };
  }

  /** A blank line is a blank name, unless a lone word follows it that can only be the name. */
  private name(name: string): string {
    const location = this.here;
    if (this.line >= this.lines.length) return "";
    const isBlank = firstWord(this.lines[this.line]) === undefined;
    if (this.atKeyword()) {
      if (isBlank) return "";
      throw this.missingValue(name, location);
    }
    const candidate = this.line++;
    if (!isBlank || this.atKeyword()) return nameOn(this.lines[candidate]);
    this.line = candidate;
    return "";
  }

  private assignment(name: string, keyword: Keyword): void {
    const line = this.line + 1;
    if (keyword.kind === "name") {
      this.block.assignments.push({ name, value: this.name(name), line });
      return;
    }
    const isOpenList = keyword.kind === "complexes" || (keyword.kind === "reals" && !keyword.counts);
    if (isOpenList && keyword.kind === "reals" && this.atKeyword()) return;
    const isVector4 = this.syntax.version === 4 && keyword.counts !== undefined;
    const source = this.values(name, keyword, isOpenList ? Infinity : (keyword.counts?.[0] ?? 1), isVector4);
    const valueAfter = (earlier: Value): Value =>
      typedValue(filledFrom(source, earlier), this.syntax.version === 4);
    const value = valueAfter(keyword.fallback);
    if (keyword.kind === "real" && DECIMAL_COMMA.test(source.text)) {
      throw new Refusal({
        code: "ambiguous-comma",
        cause: `${name} takes one number, and the comma in ${quoted(source.text.trim())} could be part of it or could end it.`,
        remedy: "Write decimals with a point.",
        location: source.location,
      });
    }
    this.block.assignments.push({
      name,
      value,
      line: source.location.line ?? line,
      valueAfter: source.items.includes(null) ? valueAfter : undefined,
    });
  }

  private loop(directive: string): void {
    const location = this.here;
    const name = this.peekWord();
    if (name === undefined || this.syntax.directives.includes(name))
      throw this.missingValue(directive, location);
    this.line++;
    const keyword = Object.hasOwn(this.syntax.keywords, name) ? this.syntax.keywords[name] : undefined;
    const count = keyword && loopNumbers(keyword);
    if (!keyword || !count) {
      const refusal = new Refusal({
        code: "bad-loop",
        cause: `${directive} cannot vary ${quoted(name)}.`,
        remedy: didYouMean(
          name,
          keyword ? [] : wordsOf(this.syntax),
          "Name a keyword whose value is a number.",
        ),
        location: this.here,
      });
      this.skipValues();
      throw refusal;
    }
    this.block.loops.push(loopFrom(filledFrom(this.values(name, keyword, count)), this.syntax.version));
  }
}

/** Faults go to `findings`; the blocks hold whatever could be read. */
export function readBlocks(
  file: string,
  lines: readonly string[],
  syntax: Syntax,
  findings: Findings,
): Block[] {
  return new BlockReader(file, lines, syntax, findings).read();
}
