import type { SourceLocation } from "../../config/diagnostic.js";
import type { Assignment } from "./blocks.js";
import type { KeywordTable, Value } from "./keyword.js";
import { checkRange } from "./values.js";

type Name<Table> = keyof Table & string;

/** The value of every keyword at one point of a deck. */
export class Settings<Table extends KeywordTable> {
  constructor(
    private readonly table: Table,
    readonly file: string,
    private readonly given: ReadonlyMap<string, Assignment> = new Map(),
  ) {}

  with(assignments: readonly Assignment[]): Settings<Table> {
    const given = new Map(this.given);
    for (const { name, value, line, valueAfter } of assignments) {
      const earlier = (): Value => given.get(name)?.value ?? this.table[name].fallback;
      given.set(name, { name, value: valueAfter ? valueAfter(earlier()) : value, line });
    }
    return new Settings(this.table, this.file, given);
  }

  get<Key extends Name<Table>>(name: Key): Table[Key]["fallback"] {
    return this.given.get(name)?.value ?? this.table[name].fallback;
  }

  /** The line of the value in force; 0 for a default. */
  line(name: Name<Table>): number {
    return this.given.get(name)?.line ?? 0;
  }

  /** Where the last of these keywords got its value, or just the deck. */
  at(...names: Name<Table>[]): SourceLocation {
    const line = Math.max(...names.map((name) => this.line(name)));
    return line > 0 ? { file: this.file, line } : { file: this.file };
  }

  /** A finished loop leaves its variable one step on, which may be out of range. */
  checkRanges(): void {
    for (const { name, value, line } of this.given.values()) {
      if (typeof value === "number") checkRange(name, this.table[name], value, { file: this.file, line });
    }
  }
}
