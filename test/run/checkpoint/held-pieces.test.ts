import { readdirSync } from "node:fs";
import { join } from "node:path";
import { serialize } from "node:v8";
import { expect, test, vi } from "vitest";
import { zeros } from "../../../src/linalg/matrix.js";
import { Keeper } from "../../../src/run/checkpoint/keeper.js";
import { readRecords } from "../../../src/run/checkpoint/record-file.js";
import { engine } from "../../support/engine.js";
import { scratchFolder } from "../../support/scratch-folder.js";

vi.mock("node:v8", async (load) => {
  const original = await load();
  return { ...original, serialize: vi.fn(original.serialize) };
});

test("a piece that would take the held ones past 16 MB is neither copied nor kept", () => {
  const folder = join(scratchFolder(), "checkpoint");
  const saving = { folder, header: {}, intervalMs: 3.6e6, resumed: false };
  const save = (job, megabytes, resumed) => {
    const matrix = zeros(2 ** 16, megabytes);
    const results = { wavelengthIndex: job, warnings: [], coefficients: { scattered: matrix } };
    new Keeper({ ...saving, resumed }, job, engine, () => {}).save(results);
  };
  for (const [job, megabytes] of [20, 10, 10, 1].entries()) save(job, megabytes, false);
  expect(serialize.mock.calls.map(([{ job }]) => job)).toEqual([1, 3]);
  save(4, 1, true);
  const [, ...pieces] = readRecords(join(folder, readdirSync(folder)[0]));
  expect(pieces.map(({ value }) => value.job)).toEqual([1, 3, 4]);
});
