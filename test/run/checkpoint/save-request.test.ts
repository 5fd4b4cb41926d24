import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { comparePaths } from "../../../src/compare/compare-paths.js";
import { zeros } from "../../../src/linalg/matrix.js";
import type { Header } from "../../../src/run/checkpoint/identity.js";
import { Keeper } from "../../../src/run/checkpoint/keeper.js";
import { clusterDeck } from "../../support/cluster-deck.js";
import { COMMAND, scatterdeck } from "../../support/command.js";
import { engine } from "../../support/engine.js";
import { scratchFolder } from "../../support/scratch-folder.js";

/** Preloaded into the command: a warning at the third line of progress, and the end at the fourth. */
const QUEUE = `
const { write } = process.stdout;
let lines = 0;
process.stdout.write = function (text) {
  const signal = /% done/.test(text) && { 3: "SIGUSR1", 4: "SIGKILL" }[++lines];
  if (signal) process.kill(process.pid, signal);
  return write.call(this, text);
};`;

describe.runIf(process.platform !== "win32")("SIGUSR1", () => {
  const ignore = (): void => {};
  beforeAll(() => void process.on("SIGUSR1", ignore));
  afterAll(() => void process.off("SIGUSR1", ignore));

  test("saves the jobs done so far, long before the interval is over, and opens no debugger", async () => {
    const deck = clusterDeck({ spheres: 3, wavelengths: 10 }).replace("Wavelength", "Verbosity 3\n$&");
    const folder = scratchFolder({ deck, "queue.cjs": QUEUE });
    const options = ["deck", "--threads", "1", "--checkpoint-interval", "3600", "--out"];
    const stopped = spawnSync(process.execPath, ["--require", "./queue.cjs", COMMAND, ...options, "out"], {
      cwd: folder,
      encoding: "utf8",
    });
    expect(stopped.signal).toBe("SIGKILL");
    expect(stopped.stderr).not.toMatch(/debugger/i);
    expect(scatterdeck(folder, ...options, "out").stderr).toMatch(/holds 40% of the results/);
    scatterdeck(folder, ...options, "unbroken");
    const { files } = await comparePaths(join(folder, "out"), join(folder, "unbroken"), { rtol: 0, atol: 0 });
    expect(new Set(files.map(({ agree }) => agree))).toEqual(new Set([true]));
  });

  test("that comes before the command's first line leaves no debugger port open", () => {
    const early = `
      const inspector = require("node:inspector");
      process.debugPort = 0;
      process.kill(process.pid, "SIGUSR1");
      for (const end = Date.now() + 10000; !inspector.url() && Date.now() < end; );
      console.log("before", Boolean(inspector.url()));
      process.on("exit", () => console.log("after", Boolean(inspector.url())));`;
    const { stdout } = spawnSync(process.execPath, ["--require", "./early.cjs", COMMAND, "--version"], {
      cwd: scratchFolder({ "early.cjs": early }),
      encoding: "utf8",
    });
    expect(stdout).toMatch(/before true.*after false/s);
  });

  test("has an iterative solve save once for each signal", () => {
    const folder = join(scratchFolder({}), "checkpoint");
    const saving = { folder, header: {} as Header, intervalMs: 3.6e6, resumed: false };
    const slot = new Keeper(saving, 0, engine, ignore).nextIterateSlot();
    const saved: number[] = [];
    for (let iterations = 1; iterations <= 8; iterations++) {
      if (iterations === 3) expect(existsSync(folder)).toBe(false);
      if (iterations === 3 || iterations === 6) process.kill(process.pid, "SIGUSR1");
      slot.offer(() => {
        saved.push(iterations);
        return { iterations, solution: zeros(2, 1) };
      }, false);
    }
    expect([saved, readdirSync(folder)]).toEqual([[3, 6], ["iterate-0-0"]]);
  });
});
