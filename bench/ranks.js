// The speed-up of two single-threaded ranks over one, on a spectrum and on one iterative solve by each operator.
// Usage: node bench/ranks.js [size] [problem…]. At size 1 each takes one rank about a minute.
// MPIEXEC replaces mpirun.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { clusterDeck } from "../test/support/cluster-deck.js";

const COMMAND = fileURLToPath(new URL("../bin/scatterdeck.js", import.meta.url));
const size = Number(process.argv[2] ?? 1);
const chosen = process.argv.slice(3);
const [launcher, ...launcherOptions] = (process.env.MPIEXEC ?? "mpirun").split(" ");

const PROBLEMS = {
  spectrum: { spheres: 27, order: 4, wavelengths: Math.ceil(2800 * size) },
  iterative: { spheres: Math.round(2000 * size ** 0.65), order: 4, operator: "auto" },
  pairwise: { spheres: Math.round(1000 * size ** 0.45), order: 4, operator: "pairwise" },
};

/** Preloaded into each rank. */
const METER = `process.on("exit", () => {
  const { user, system } = process.cpuUsage();
  const rank = process.env.OMPI_COMM_WORLD_RANK ?? process.env.PMI_RANK;
  require("node:fs").writeFileSync("cpu-" + rank, String((user + system) / 1e6));
});`;

/** Shared memory and the loopback interface alone. */
const env = {
  ...process.env,
  OMPI_MCA_pml: "ob1",
  OMPI_MCA_btl: "self,vader",
  OMPI_MCA_oob_tcp_if_include: "lo",
  OMPI_MCA_btl_vader_single_copy_mechanism: "none",
  ...(process.getuid?.() === 0 && { OMPI_ALLOW_RUN_AS_ROOT: "1", OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: "1" }),
};

const cwd = mkdtempSync(join(tmpdir(), "scatterdeck-bench-"));

function execute(program, args) {
  const { status, stdout, stderr, error } = spawnSync(program, args, { cwd, env, encoding: "utf8" });
  if (status !== 0) throw error ?? new Error(stdout + stderr);
}

function measure(name, ranks) {
  const command = [process.execPath, "--require", "./meter.cjs", COMMAND, name, "--threads", "1"];
  command.push("--operator", PROBLEMS[name].operator ?? "auto");
  const start = performance.now();
  execute(launcher, [...launcherOptions, "-n", `${ranks}`, ...command, "--out", `${name}-${ranks}`]);
  const wall = (performance.now() - start) / 1000;
  const cpu = Array.from({ length: ranks }, (_, rank) =>
    Number(readFileSync(join(cwd, `cpu-${rank}`), "utf8")),
  );
  console.log(`  ${ranks}: ${wall.toFixed(1)} s; CPU by rank ${cpu.map((s) => s.toFixed(1)).join(", ")} s`);
  return { wall, cpu: Math.max(...cpu) };
}

try {
  writeFileSync(join(cwd, "meter.cjs"), METER);
  for (const [name, problem] of Object.entries(PROBLEMS)) {
    if (chosen.length > 0 && !chosen.includes(name)) continue;
    console.log(name, problem);
    writeFileSync(join(cwd, name), clusterDeck(problem));
    const [one, two] = [1, 2].map((ranks) => measure(name, ranks));
    execute(process.execPath, [COMMAND, "compare", `${name}-2`, `${name}-1`, "--atol", "1e-3"]);
    const ratio = (measured) => (one[measured] / two[measured]).toFixed(2);
    console.log(`  speed-up ${ratio("wall")} by the clock, ${ratio("cpu")} by the busier rank's CPU time`);
  }
} finally {
  rmSync(cwd, { recursive: true, force: true });
}
