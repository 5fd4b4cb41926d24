import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const read = (...path) => readFileSync(join(ROOT, ...path), "utf8");
const distinct = (text, pattern) => [...new Set([...text.matchAll(pattern)].map(([, code]) => code))].sort();

const source = readdirSync(join(ROOT, "src"), { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".ts"))
  .map((name) => read("src", name))
  .join("\n");
const codes = distinct(source, /\bcode(?::| =) "([a-z\d-]+)"/g);
const isDifference = (code) => /^(?:terms|mstm)-/.test(code);

test("docs/messages.md explains every code, and no other", () => {
  expect(distinct(read("docs", "messages.md"), /^\| `([a-z\d-]+)` +\|/gm)).toEqual(
    codes.filter((code) => !isDifference(code)),
  );
});

test("docs/differences.md does so for the notes on legacy programs", () => {
  expect(distinct(read("docs", "differences.md"), /`((?:terms|mstm)-[a-z\d-]+)`/g)).toEqual(
    codes.filter(isDifference),
  );
});
