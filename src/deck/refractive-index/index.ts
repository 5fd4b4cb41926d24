import { createRequire } from "node:module";
import { Refusal, type SourceLocation } from "../../config/diagnostic.js";
import type { IndexMaterial } from "../../config/material.js";
import type { SourceText } from "../input-files.js";
import { type Entry, type Fault, readEntry } from "./entries.js";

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

/** A file of the refractiveindex.info database. `from` is the line that names it. */
export function readRefractiveIndex(source: SourceText, from?: SourceLocation): IndexMaterial {
  const { name } = source;
  const fault: Fault = (cause, line) =>
    new Refusal({
      code: "bad-material-file",
      cause: `${cause}.`,
      remedy: "Use a refractiveindex.info file that gives n, and perhaps k, as a table or a formula.",
      location: { file: name, line },
    });
  const { entries, credit } = readEntries(source, fault);
  const [n, k] = (["n", "k"] as const).map((part) => {
    const curves = entries.flatMap((entry) => entry[part] ?? []);
    if (curves.length > 1) throw fault(`${name} gives ${part} twice`);
    return curves.at(0);
  });
  if (!n) throw fault(`${name} gives ${k ? "k but not n" : "no data"}`);
  const shortest = Math.max(...entries.map(({ range }) => range[0]));
  const longest = Math.min(...entries.map(({ range }) => range[1]));
  if (shortest > longest) throw fault(`${name} gives n and k at no common wavelength`);
  return { kind: "index", name, n, k, range: [shortest, longest], credit, location: from };
}
