import { Refusal, type SourceLocation } from "../../config/diagnostic.js";
import { asRefusal, type Findings } from "../findings.js";
import type { DeckSettings, ListName } from "./settings.js";
import type { DeckLine } from "./statement.js";

/** A counted list whose rows go by labels such as DF1. Each is read once, when first asked for. */
export class NumberedList<Entry> {
  readonly rows: readonly DeckLine[];
  private readonly read = new Map<number, Entry | Refusal>();

  constructor(
    deck: DeckSettings,
    private readonly name: ListName,
    private readonly prefix: string,
    private readonly readRow: (row: DeckLine) => Entry,
  ) {
    this.rows = deck.lists[name] ?? [];
  }

  /** The number in `label`, if it is a label of this list. */
  numberIn(label: string): number | undefined {
    const digits = label.slice(this.prefix.length);
    return label.toUpperCase().startsWith(this.prefix) && /^\d+$/.test(digits) ? Number(digits) : undefined;
  }

  /** Row `number`, from 1. A faulty row is refused again in the same words, and so is reported once. */
  entry(number: number, from: SourceLocation): Entry {
    const { name, prefix, rows } = this;
    if (number < 1 || number > rows.length) {
      throw new Refusal({
        code: "unknown-label",
        cause: `There is no ${prefix}${number}: the deck has ${rows.length} ${rows.length === 1 ? "row" : "rows"} of ${name}.`,
        remedy: `Rows count from 1. Correct the number, or add the row to ${name}, above Scatterers.`,
        location: from,
      });
    }
    const entry = this.read.get(number) ?? this.attempt(number);
    this.read.set(number, entry);
    if (entry instanceof Refusal) throw entry;
    return entry;
  }

  /** Reports the faults of every row, used or not. */
  checkAll(findings: Findings): void {
    for (const [index, { file, line }] of this.rows.entries()) {
      findings.attempt(() => this.entry(index + 1, { file, line }));
    }
  }

  private attempt(number: number): Entry | Refusal {
    const row = this.rows[number - 1];
    // A row that leads back to itself meets this.
    const circular = new Refusal({
      code: "circular-definition",
      cause: `${this.prefix}${number} is defined in terms of itself.`,
      remedy: "Build it from something else.",
      location: { file: row.file, line: row.line },
    });
    this.read.set(number, circular);
    try {
      return this.readRow(row);
    } catch (thrown) {
      return asRefusal(thrown);
    }
  }
}
