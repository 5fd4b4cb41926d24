// format-1.json holds, in base64, what release 0.1.0 wrote for a deck of two wavelengths: its two shards, and its
// checkpoint from the middle of the second solve. Every later release must take them up, so never write them anew.
import { join } from "node:path";
import { expect, test } from "vitest";
import { comparePaths } from "../../../src/compare/compare-paths.js";
import { scatterdeck } from "../../support/command.js";
import { scratchFolder } from "../../support/scratch-folder.js";
import encoded from "./format-1.json" with { type: "json" };

const FILES = Object.fromEntries(
  Object.entries(encoded).map(([name, text]) => [name, Buffer.from(text, "base64")]),
);

test.each([
  [
    "checkpoint",
    ["deck", "--solver", "iterative"],
    /holds 50% of the results, and the progress of an iterative/,
  ],
  ["shards", ["merge", "deck"], /^(?!.*error)/s],
])("the %s of format 1 must give the results of a new run", async (_, args, message) => {
  const folder = scratchFolder(FILES);
  expect(scatterdeck(folder, ...args)).toMatchObject({ status: 0, stderr: expect.stringMatching(message) });
  scatterdeck(folder, "deck", "--out", "new");
  const { files } = await comparePaths(folder, join(folder, "new"), { rtol: 1e-8, atol: 1e-8 });
  expect(files.length).toBeGreaterThan(0);
  expect(files.filter(({ agree }) => !agree)).toEqual([]);
});
