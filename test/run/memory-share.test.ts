import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import type { Engine, Ranks } from "../../src/linalg/engine.js";
import { planJobs } from "../../src/run/jobs.js";
import { estimateRun } from "../../src/run/limits/index.js";
import { shareOfMemory, usableMemory } from "../../src/run/limits/memory.js";
import { readDeck } from "../../src/run/read-deck.js";
import { solveJobs } from "../../src/run/solve-run.js";
import { clusterDeck } from "../support/cluster-deck.js";
import { COMMAND, scatterdeck } from "../support/command.js";
import { engine } from "../support/engine.js";
import { scratchFolder } from "../support/scratch-folder.js";

const SLURM = {
  "/proc/self/cgroup": "0::/job/step/task_2\n",
  "/sys/fs/cgroup/job/memory.max": "40000000000",
};
const FOUR = { OMPI_COMM_WORLD_LOCAL_SIZE: "4" };

test.each<[string, Record<string, string>, Record<string, string>, number, number]>([
  ["four separate runs", {}, FOUR, 16e9, 16e9],
  ["four ranks of one run", {}, { SCATTERDECK_RANKS_ON_NODE: "4" }, 16e9, 64e9],
  ["a job's limit", SLURM, { SLURM_STEP_TASKS_PER_NODE: "4(x2)" }, 10e9, 10e9],
  [
    "a task's own limit",
    { ...SLURM, "/sys/fs/cgroup/job/step/task_2/memory.max": "8000000000" },
    FOUR,
    8e9,
    8e9,
  ],
  [
    "ulimit -v",
    { "/proc/self/limits": "Max address space   4000000000   unlimited   bytes" },
    FOUR,
    3.2e9,
    3.2e9,
  ],
])("a process's share of memory, and the most for a job, with %s", (_, files, environment, share, most) => {
  const host = { installed: 64e9, environment, read: (path: string) => files[path] };
  expect([shareOfMemory(host), usableMemory(host)]).toEqual([share, most]);
});

afterEach(() => void vi.unstubAllEnvs());

test.each([
  [1.5, 4],
  [0.6, 0],
])("ranks that each have room for %d jobs are dealt %d of four", async (room, expected) => {
  const folder = scratchFolder({ deck: clusterDeck({ spheres: 2, wavelengths: 4 }) });
  const { runs } = await readDeck(join(folder, "deck"));
  vi.stubEnv("SCATTERDECK_RANKS_ON_NODE", "2");
  vi.stubEnv("SCATTERDECK_MEMORY_GB", String((room * estimateRun(runs[0], {}).bytes) / 1e9));
  let dealt = 0;
  const stream: Ranks["stream"] = (task, inputs) => {
    const all = [...inputs];
    dealt += all.length;
    return engine.team.stream(task, all);
  };
  const withRanks = { ...engine, ranks: { size: 2, threads: 2, stream, release(): void {} } } as Engine;
  expect([...solveJobs(planJobs(runs), { engine: withRanks, options: {} })]).toHaveLength(4);
  expect(dealt).toBe(expected);
});

describe.runIf(process.platform === "linux")("under ulimit -v", () => {
  /** The build, where the optional package cannot be found. */
  function withoutKoffi(folder: string): string {
    for (const part of ["bin", "dist", "package.json"]) cpSync(part, join(folder, part), { recursive: true });
    mkdirSync(join(folder, "node_modules"));
    symlinkSync(resolve("node_modules/commander"), join(folder, "node_modules/commander"));
    return join(folder, "bin/scatterdeck.js");
  }

  test.each([true, false])("a deck runs, and a bad one keeps its status; koffi is there: %s", (koffi) => {
    const folder = scratchFolder({});
    const command = [process.execPath, koffi ? COMMAND : withoutKoffi(folder)];
    const limited = (deck: string): number | null =>
      spawnSync("sh", ["-c", 'ulimit -v 4000000 && exec "$@"', "sh", ...command, deck, "--out", "out"], {
        cwd: folder,
      }).status;
    expect([limited("absent"), limited(resolve("inputs/gold-dimer/input"))]).toEqual([1, 0]);
    const reference = resolve("reference/gold-dimer");
    expect(scatterdeck(folder, "compare", "out", reference, "--atol", "1e-8").status).toBe(0);
  });
});
