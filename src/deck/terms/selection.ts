import { parse } from "#generated/grammar/terms";
import type { MultipoleRange } from "../../config/particle.js";
import { ELECTRIC, MAGNETIC } from "../../waves/modes.js";
import { quoted } from "../did-you-mean.js";
import { type DeckLine, Statement } from "./statement.js";

const USAGE = "up to four ranges such as EE1:2_MM1:0, then blocks, rows or columns";
const EXTENTS = ["blocks", "rows", "columns"] as const;

interface WrittenRange {
  /** The row's type, then the column's: "EM". */
  readonly block: string;
  readonly lowest: number;
  readonly highest: number;
}

const typeOf = (letter: string): number => (letter === "E" ? ELECTRIC : MAGNETIC);

/** A row of MultipoleSelections. */
export function readSelection(row: DeckLine): MultipoleRange[] {
  const statement = new Statement(row, USAGE);
  const written = statement.word("ranges");
  const ranges = parse(written, { startRule: "RangesLine" }) as WrittenRange[] | undefined;
  if (!ranges)
    throw statement.refusal({ code: "bad-value", cause: `${quoted(written)} is not a list of ranges.` });
  const initial = statement.peek().charAt(0).toLowerCase();
  const appliesTo =
    EXTENTS.find((extent) => extent[0] === initial) ?? statement.choice("selection type", EXTENTS);
  const lastOfEachBlock = new Map(ranges.map((range) => [range.block, range]));
  return [...lastOfEachBlock.values()].map(({ block, lowest, highest }) => ({
    rowType: typeOf(block[0]),
    columnType: typeOf(block[1]),
    lowest,
    highest,
    appliesTo,
  }));
}
