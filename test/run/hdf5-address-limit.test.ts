import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { CHECKED_ACCESS_FLAG } from "../../src/run/threads/address-limit.js";

const DIMER =
  "ModeAndScheme 2 2\nMultipoleCutoff 12\nWavelength 500 700 10\nScatterers 2\nAu -32 0 0 30\nAu 32 0 0 30\n";

const canLimit = process.platform === "linux" && process.allowedNodeEnvironmentFlags.has(CHECKED_ACCESS_FLAG);

// At these limits a reservation of 1.5 or 2 GiB just fits, and would leave the solver nothing.
test.runIf(canLimit).each([2400000, 3000000])("HDF5 is written under ulimit -v %i", (kilobytes) => {
  const folder = mkdtempSync(join(tmpdir(), "scatterdeck-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, "deck"), DIMER);
  const command = [process.execPath, resolve("bin/scatterdeck.js"), "deck", "--hdf5", "all.h5", "--no-cache"];
  const { status, stderr } = spawnSync(
    "sh",
    ["-c", `ulimit -v ${kilobytes} && exec "$@"`, "sh", ...command],
    {
      cwd: folder,
      encoding: "utf8",
    },
  );
  expect(status, stderr).toBe(0);
  expect(statSync(join(folder, "all.h5")).size).toBeGreaterThan(0);
});
