import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { comparePaths } from "../../../src/compare/compare-paths.js";
import { clusterDeck } from "../../support/cluster-deck.js";
import { COMMAND } from "../../support/command.js";
import { scratchFolder } from "../../support/scratch-folder.js";

const PRELOAD = fileURLToPath(new URL("stop-at-save.cjs", import.meta.url));
const SPECTRUM = clusterDeck({ spheres: 3, wavelengths: 10 });
const EAGER = ["--checkpoint-interval", "0", "--threads", "1"];

function run(folder, args, env = {}) {
  const outcome = spawnSync(
    process.execPath,
    ["--require", PRELOAD, COMMAND, "deck", "--no-cache", ...args],
    {
      cwd: folder,
      env: { ...process.env, ...env },
      encoding: "utf8",
    },
  );
  return { ...outcome, saves: Number(/saves: (\d+)/.exec(outcome.stdout)?.[1]) };
}

const attempt = (folder, ...args) => run(folder, ["--out", "out", ...EAGER, ...args]);

function stop(folder, save, signal, ...args) {
  const outcome = run(folder, ["--out", "out", ...EAGER, ...args], {
    STOP_AT_SAVE: save,
    STOP_SIGNAL: signal,
  });
  expect(outcome).toMatchObject(signal === "SIGINT" ? { status: 130 } : { signal });
  return outcome;
}

const hidden = (folder) =>
  readdirSync(join(folder, "out")).filter((name) => name.startsWith(".") && name !== ".scatterdeck-files");

/** Returns the unbroken run. */
async function expectAsUnbroken(folder, args = [], atol = 0) {
  const unbroken = run(folder, ["--out", "unbroken", ...EAGER, ...args]);
  const { files, extra } = await comparePaths(join(folder, "out"), join(folder, "unbroken"), {
    rtol: 0,
    atol,
  });
  expect(files.length).toBeGreaterThan(0);
  expect([files.filter(({ agree }) => !agree), extra, hidden(folder)]).toEqual([[], [], []]);
  return unbroken;
}

// Windows has no signals to send.
describe.runIf(process.platform !== "win32")("a stopped run", () => {
  test.each(["SIGINT", "SIGTERM", "SIGKILL"])("resumes a spectrum after %s", async (signal) => {
    const folder = scratchFolder({ deck: SPECTRUM, "out/csExt1X.dat": "earlier" });
    const { stderr } = stop(folder, 5, signal);
    expect(stderr.includes("[checkpoint-kept]")).toBe(signal === "SIGINT");
    expect(readFileSync(join(folder, "out/csExt1X.dat"), "utf8")).toBe("earlier");
    expect(attempt(folder)).toMatchObject({
      status: 0,
      saves: 6,
      stderr: expect.stringContaining("holds 40%"),
    });
    await expectAsUnbroken(folder);
  });

  test("resumes again and again, past a torn write and on other threads", async () => {
    const folder = scratchFolder({ deck: SPECTRUM });
    stop(folder, 4, "SIGKILL");
    const checkpoint = join(folder, "out", hidden(folder)[0]);
    const file = join(checkpoint, readdirSync(checkpoint)[0]);
    truncateSync(file, statSync(file).size - 40);
    expect(stop(folder, 4, "SIGKILL").stderr).toContain("holds 20%");
    expect(attempt(folder, "--threads", "3").stderr).toContain("holds 50%");
    await expectAsUnbroken(folder);
  });

  test("resumes automatic sizes within a mean", async () => {
    const folder = scratchFolder({ deck: "&tmd NPNAX=2, NKMAX=auto, EPS=1, AXMAX=0.3 /" });
    stop(folder, 70, "SIGKILL");
    const resumed = attempt(folder);
    expect(resumed.status).toBe(0);
    const unbroken = await expectAsUnbroken(folder);
    expect(resumed.saves).toBeLessThan(unbroken.saves - 60);
  });

  test("resumes an iterative solve from its iterate", async () => {
    const folder = scratchFolder({ deck: clusterDeck({ spheres: 27 }) });
    stop(folder, 12, "SIGKILL", "--solver", "iterative");
    const resumed = attempt(folder, "--solver", "iterative");
    expect(resumed.stderr).toContain("the progress of an iterative solve");
    // The cross-sections are near 1e5 nm², and both solves are good to eleven digits.
    const unbroken = await expectAsUnbroken(folder, ["--solver", "iterative"], 1e-5);
    expect(resumed.saves).toBeLessThan(unbroken.saves - 6);
  });

  test("resumes a map at the point that it had reached", async () => {
    const folder = scratchFolder({ deck: clusterDeck({ spheres: 2, mapSide: 150 }) });
    stop(folder, 4, "SIGTERM");
    const resumed = attempt(folder);
    expect(resumed.saves).toBe((await expectAsUnbroken(folder)).saves - 3);
  });

  test.each([
    [
      "the deck has changed",
      { deck: (text) => text.replace("2.4 0.02", "2.5 0.02") },
      [],
      "stale-checkpoint",
    ],
    ["a side file has changed", { list: (text) => text.replace("510", "510.00001") }, [], "stale-checkpoint"],
    ["the solver has changed", {}, ["--solver", "dense"], "stale-checkpoint"],
    ["--fresh is given", {}, ["--fresh"], undefined],
  ])("starts afresh when %s", async (_, edits, args, code) => {
    const files = {
      deck: SPECTRUM.replace(/Wavelength.*/, "Wavelength file list"),
      list: "3\n510\n520\n530\n",
    };
    const folder = scratchFolder(files);
    stop(folder, 3, "SIGKILL");
    for (const [name, edit] of Object.entries(edits)) writeFileSync(join(folder, name), edit(files[name]));
    const { saves, stderr } = attempt(folder, ...args);
    expect([saves, /\[([\w-]*(checkpoint|resumed))\]/.exec(stderr)?.[1]]).toEqual([3, code]);
    await expectAsUnbroken(folder, args);
  });

  test("clears the unfinished files that it left on another machine, and no other run's", () => {
    const folder = scratchFolder({ deck: SPECTRUM });
    stop(folder, 3, "SIGKILL");
    const [own, other] = [hidden(folder)[0].slice(-16), "0".repeat(16)].map(
      (tag) => `.scatterdeck-another_node-77-${tag}abcdef`,
    );
    for (const name of [own, other]) mkdirSync(join(folder, "out", name));
    attempt(folder);
    expect(hidden(folder)).toEqual([other]);
  });
});

test("nothing is saved before the interval, or under --no-checkpoint", () => {
  const folder = scratchFolder({ deck: SPECTRUM });
  expect(attempt(folder, "--checkpoint-interval", "1000")).toMatchObject({ status: 0, saves: 0 });
  expect(attempt(folder, "--no-checkpoint")).toMatchObject({ status: 0, saves: 0 });
});

test("a checkpoint that cannot be written gives one warning, and the results", async () => {
  const folder = scratchFolder({ deck: SPECTRUM });
  const { status, stderr } = run(folder, ["--out", "out", ...EAGER], { FAIL_SAVES: "ENOSPC" });
  expect([status, stderr.match(/ENOSPC.*\[checkpoint-failed\]/g)?.length]).toEqual([0, 1]);
  await expectAsUnbroken(folder);
});
