import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { dumpedBytes } from "../../../src/run/limits/dumped-bytes.js";
import { checkLimits } from "../../../src/run/limits/index.js";
import { COMMAND } from "../../support/command.js";
import { lower } from "../../support/deck-folder.js";
import { scratchFolder } from "../../support/scratch-folder.js";

// Node 20's largest buffer, whichever Node runs the tests.
vi.mock("node:buffer", async (original) => ({
  ...(await original<object>()),
  constants: { MAX_LENGTH: 2 ** 32 },
}));

const dimer = (keywords) => `Wavelength 500\n${keywords}\nScatterers 2\nAu 30 0 9 20\nAg -30 7 0 15`;
const collective = (order) => dimer(`MultipoleCutoff 2 ${order}\nDumpCollectiveTmatrix t`);
const shard = { index: 1, count: 2 };

test.each([
  collective(90),
  dimer("MultipoleCutoff 64\nDumpStagedA"),
  dimer("MultipoleCutoff 76\nDumpPrestagedA"),
])("a dump of over 4 GiB is refused for a shard, and for a shard alone (%#)", async (deck) => {
  const { runs } = await lower(deck);
  expect(() => checkLimits(runs, { shard }, 1e12)).toThrow(/shard holds at most 4.3 GB.*without --shard/s);
  expect(checkLimits(runs, {}, 1e12).jobs).toBe(1);
});

test("order 89 still fits in a shard", async () => {
  const { runs } = await lower(collective(89));
  expect(dumpedBytes(runs[0])).toBe(16 * (2 * 89 * 91) ** 2);
  expect(checkLimits(runs, { shard }, 1e12).jobs).toBe(1);
});

test.runIf(process.versions.node.startsWith("20."))(
  "the command refuses it before it solves or writes",
  () => {
    const cwd = scratchFolder({ deck: collective(90) });
    const { status, stderr } = spawnSync(process.execPath, [COMMAND, "deck", "--shard", "1/2"], {
      cwd,
      env: { ...process.env, SCATTERDECK_MEMORY_GB: "100" },
      encoding: "utf8",
      timeout: 20_000,
      killSignal: "SIGKILL",
    });
    expect(stderr).toMatch(/too-large.*without --shard/s);
    expect([status, readdirSync(cwd)]).toEqual([1, ["deck"]]);
  },
);
