// Runs each folder of inputs/ that has a reference/<name>/case.json, and compares what it writes. The keys:
//   about, writtenBy     what the example shows, and the program that wrote the reference
//   deck                 its name, or a list of decks that run in turn
//   options              further arguments of the command
//   rtol, atol, ignore   the flags of `scatterdeck compare`; `ignore` is a list
//   files                file name → those three, for a file that needs its own
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { scatterdeck } from "./support/command.js";
import { scratchFolder } from "./support/scratch-folder.js";

const ROOT = fileURLToPath(new URL("..", import.meta.url));

function compare(ours, reference, { rtol = 1e-8, atol = 0, ignore = [] }) {
  const flags = [`--rtol=${rtol}`, `--atol=${atol}`, ...ignore.map((pattern) => `--ignore=${pattern}`)];
  const { stdout, stderr } = scatterdeck(ROOT, "compare", "--json", ...flags, ours, reference);
  expect(stderr).toBe("");
  return JSON.parse(stdout).files;
}

test.each(readdirSync(join(ROOT, "reference")))("inputs/%s gives its reference", (name) => {
  const reference = join(ROOT, "reference", name);
  const example = JSON.parse(readFileSync(join(reference, "case.json"), "utf8"));
  expect(example.writtenBy).toBeTruthy();
  const folder = scratchFolder();
  cpSync(join(ROOT, "inputs", name), folder, { recursive: true });
  for (const deck of [example.deck].flat()) {
    const { status, stderr } = scatterdeck(folder, deck, ...(example.options ?? []));
    expect(status, stderr).toBe(0);
  }
  const files = compare(folder, reference, example).flatMap((file) => {
    const own = example.files?.[file.name];
    return own ? compare(join(folder, file.name), join(reference, file.name), { ...example, ...own }) : file;
  });
  expect(files.filter(({ agree }) => !agree)).toEqual([]);
});
