import { createRequire } from "node:module";
import { Refusal, type SourceLocation, type Warn } from "../../config/diagnostic.js";
import type { IndexCurve, IndexMaterial } from "../../config/material.js";
import { valueAt } from "../../materials/refractive-index.js";
import type { SourceText } from "../input-files.js";
import { type Entry, type Fault, readEntry } from "./entries.js";

/** A table of n that is this close to a formula is that formula, rounded. */
const SAME_INDEX = 1e-3;

/** By its name, or by the list that every file of the database has. */
export function isRefractiveIndexFile({ name, text }: SourceText): boolean {
  return /\.ya?ml$/i.test(name) || /^DATA:/m.test(text);
}

const plainText = (html: unknown): string =>
  (typeof html === "string" ? html : "")
    .replace(/<br\s*\/?>|<\/?\w[^<>]*>/g, (tag) => (tag.startsWith("<br") ? " " : ""))
    .replace(/\s+/g, " ")
    .trim();

function readEntries({ name, text }: SourceText, fault: Fault): { entries: Entry[]; credit: string } {
  const yaml: typeof import("yaml") = createRequire(import.meta.url)("yaml");
  const lineCounter = new yaml.LineCounter();
  // Every value stays text, and the database repeats keys that are of no concern here.
  const document = yaml.parseDocument(text, { lineCounter, schema: "failsafe", uniqueKeys: false });
  const [error] = document.errors;
  if (error)
    throw fault(`${name} is not YAML: ${error.message.split(" at line")[0]}`, error.linePos?.[0].line);
  const data = document.get("DATA");
  if (!yaml.isSeq(data)) throw fault(`${name} has no list DATA`);
  const entries = data.items.map((item) => {
    if (!yaml.isMap(item)) throw fault("An entry of DATA has no type");
    return readEntry((key) => {
      const node = item.get(key, true);
      const isText = yaml.isScalar(node);
      const { line } = lineCounter.linePos((isText ? node : item).range?.[0] ?? 0);
      if (!isText) return { line };
      return { text: String(node.value), line: node.type === "BLOCK_LITERAL" ? line + 1 : line };
    }, fault);
  });
  const credit = ["REFERENCES", "COMMENTS"].map((key) => plainText(document.get(key))).filter(Boolean);
  return { entries, credit: credit.join(" — ") };
}

/** Beside a formula, which also holds between the rows, a table of n and k gives only k. */
function withOneN(entries: readonly Entry[]): { entries: readonly Entry[]; unused?: IndexCurve } {
  const table = entries.find(({ n, k }) => n && k);
  if (!table || !entries.some(({ n }) => n && "formula" in n)) return { entries };
  return {
    entries: entries.map((entry) => (entry === table ? { ...entry, n: undefined } : entry)),
    unused: table.n,
  };
}

/** Between a formula and the rows of a table that lie in its range. */
function largestGap(formula: IndexCurve, [from, to]: Entry["range"], table: IndexCurve): number {
  if (!("values" in table)) return 0;
  return table.wavelengths.reduce(
    (most, at, row) =>
      at < from || at > to ? most : Math.max(most, Math.abs(valueAt(formula, at) - table.values[row])),
    0,
  );
}

/** A file of the refractiveindex.info database. `from` is the line that names it. */
export function readRefractiveIndex(source: SourceText, from?: SourceLocation, warn?: Warn): IndexMaterial {
  const { name } = source;
  const fault: Fault = (cause, line) =>
    new Refusal({
      code: "bad-material-file",
      cause: `${cause}.`,
      remedy: "Use a refractiveindex.info file that gives n, and perhaps k, as a table or a formula.",
      location: { file: name, line },
    });
  const { entries, credit } = readEntries(source, fault);
  const { entries: parts, unused } = withOneN(entries);
  const [n, k] = (["n", "k"] as const).map((part) => {
    const giving = parts.filter((entry) => entry[part]);
    if (giving.length > 1) throw fault(`${name} gives ${part} twice`);
    return giving.at(0);
  });
  if (!n?.n) throw fault(`${name} gives ${k ? "k but not n" : "no data"}`);
  const doubt = (cause: string, remedy: string): void =>
    warn?.({ code: "unused-value", cause, remedy, location: { file: name } });
  const gap = unused ? largestGap(n.n, n.range, unused) : 0;
  if (gap > SAME_INDEX) {
    doubt(
      `${name} gives n by a formula, which is used, and in a table, which differs from it by up to ${gap.toPrecision(2)}.`,
      "Remove the entry that you do not want.",
    );
  }
  const material = { kind: "index", name, n: n.n, range: n.range, credit, location: from } as const;
  if (!k?.k) return material;
  const range = [Math.max(n.range[0], k.range[0]), Math.min(n.range[1], k.range[1])] as const;
  if (range[0] <= range[1]) return { ...material, k: k.k, range };
  if ("values" in k.k && k.k.values.some((value) => value !== 0)) {
    doubt(
      `${name} gives k only from ${k.range[0]} to ${k.range[1]} µm, where it gives no n. So k is taken as 0.`,
      "If the material absorbs at your wavelengths, use other data.",
    );
  }
  return material;
}
