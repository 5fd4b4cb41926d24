import { closestWord, didYouMean, quoted } from "../did-you-mean.js";
import type { Findings } from "../findings.js";
import type { InputFiles, SourceText } from "../input-files.js";
import type { Keyword, KeywordContext } from "./keyword.js";
import { findKeyword, KEYWORDS, LEGACY_KEYWORDS } from "./keywords.js";
import { type DeckSettings, defaultSettings, type ListName } from "./settings.js";
import { type DeckLine, Statement } from "./statement.js";

const firstWord = ({ text }: DeckLine): string => /\S+/.exec(text)?.[0] ?? "";

/** A keyword ends a list early. One word alone, and not spelt exactly so, is rather a file's name. */
function startsStatement(line: DeckLine): boolean {
  const word = firstWord(line);
  const keyword = findKeyword(word);
  return keyword !== undefined && (keyword.name === word || /^\s*\S+\s+[+\-.\d]/.test(line.text));
}

function endStatement(keyword: string, statement: Statement): void {
  if (!LEGACY_KEYWORDS.has(keyword)) statement.end();
}

/** Walks down the lines of a deck, giving each statement to its keyword. */
class DeckReader {
  private readonly lines: DeckLine[];
  private next = 0;

  constructor(
    { name, text }: SourceText,
    private readonly context: KeywordContext,
    private readonly findings: Findings,
  ) {
    const lines = text.split("\n").map((content, index) => ({ file: name, line: index + 1, text: content }));
    this.lines = lines.filter((line) => !/^\s*(?:#|$)/.test(line.text));
  }

  read(): void {
    const { deck } = this.context;
    while (this.next < this.lines.length && !deck.given.has("Scatterers")) {
      const line = this.lines[this.next++];
      const keyword = findKeyword(firstWord(line));
      if (keyword) this.readStatement(keyword, line);
      else this.refuseUnknown(line);
    }
    if (deck.given.has("Scatterers")) this.warnOfLateKeyword();
    else {
      this.findings.error({
        code: "missing-keyword",
        cause: "The deck has no Scatterers.",
        remedy: "End it with Scatterers N and N rows such as: Au 0 0 0 30.",
        location: { file: deck.file, line: this.lines.at(-1)?.line ?? 1 },
      });
    }
  }

  private readStatement(keyword: Keyword, line: DeckLine): void {
    const statement = new Statement(line, keyword.usage);
    statement.word("keyword");
    this.context.deck.given.set(keyword.name, statement.location);
    this.findings.attempt(() => {
      keyword.read?.(statement, this.context);
      if (!keyword.row) endStatement(keyword.name, statement);
    });
    if (keyword.row) this.readList(keyword.name as ListName, keyword.row, statement);
  }

  private takeLines(accepts: (line: DeckLine, taken: number) => boolean): DeckLine[] {
    const start = this.next;
    while (this.next < this.lines.length) {
      const line = this.lines[this.next];
      if (startsStatement(line) || !accepts(line, this.next - start)) break;
      this.next++;
    }
    return this.lines.slice(start, this.next);
  }

  private readList(name: ListName, row: RegExp, statement: Statement): void {
    const count = this.findings.attempt(() => statement.integer("count", name === "Scatterers" ? 1 : 0));
    const rows = this.takeLines((_, taken) => taken < (count ?? Infinity));
    this.context.deck.lists[name] = rows;
    if (count === undefined) return;
    this.findings.attempt(() => endStatement(name, statement));
    const found = rows.length + this.takeLines(({ text }) => row.test(text.trimStart())).length;
    const cause = `${name} counts ${count}, but ${found} ${found === 1 ? "row follows" : "rows follow"}`;
    if (found < count) {
      const remedy = "Add the missing rows, or lower the count.";
      this.findings.error(statement.diagnostic({ code: "missing-rows", cause: `${cause}.`, remedy }));
    } else if (found > count) {
      const remedy = "Raise the count to use them all, or delete the rest.";
      const surplus = `${cause}; those beyond the count are not used.`;
      this.findings.warn(statement.diagnostic({ code: "surplus-rows", cause: surplus, remedy }));
    }
  }

  private refuseUnknown(line: DeckLine): void {
    const word = firstWord(line);
    const names = KEYWORDS.map(({ name }) => name);
    this.findings.error({
      code: "unknown-keyword",
      cause: `${quoted(word)} is not a keyword of the TERMS dialect.`,
      remedy: didYouMean(word, names, "See docs/terms.md for the keywords; a comment begins with #."),
      location: { file: line.file, line: line.line, column: line.text.indexOf(word) + 1 },
    });
    // Reading on as if it were spelt right spares the errors that would only follow from this one.
    const meant = findKeyword(closestWord(word, names) ?? "");
    if (meant) this.readStatement(meant, line);
  }

  private warnOfLateKeyword(): void {
    const late = this.lines.slice(this.next).find(startsStatement);
    if (!late) return;
    this.findings.warn({
      code: "late-keyword",
      cause: `${firstWord(late)} is not used, as the deck ends with the rows of Scatterers.`,
      remedy: "Move it above Scatterers, or delete it.",
      location: { file: late.file, line: late.line },
    });
  }
}

/** What the keywords of a deck say. Its faults go to `findings`, and leave defaults in their place. */
export function readDeck(source: SourceText, files: InputFiles, findings: Findings): DeckSettings {
  const deck = defaultSettings(source.name);
  new DeckReader(source, { deck, files, warn: findings.warn }, findings).read();
  for (const [name, location] of deck.given) {
    const reason = findKeyword(name)?.idle?.(deck);
    if (reason === undefined) continue;
    findings.warn({
      code: "idle-keyword",
      cause: `${name} has no effect ${reason}.`,
      remedy: "Remove it, or change ModeAndScheme.",
      location,
    });
  }
  return deck;
}
