// Times the command on each deck in bench/decks/, as whole processes, and a legacy program beside it if one is given.
// Usage: npm run bench -- [--only REGEX] [--rounds N] [--backend NAME] [--terms COMMAND] [--mstm COMMAND]
import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const DECKS = fileURLToPath(new URL("decks", import.meta.url));
const COMMAND = fileURLToPath(new URL("../bin/scatterdeck.js", import.meta.url));
const text = (fallback) => ({ type: "string", default: fallback });
const { values: options } = parseArgs({
  options: { only: text(""), rounds: text("2"), backend: text("auto"), terms: text(""), mstm: text("") },
});
const words = (line) => line.split(" ").filter(Boolean);

/** The best of some rounds, in seconds, each in a fresh folder that `prepare` fills. */
function time([program, ...args], prepare, rounds = Number(options.rounds)) {
  let best = Infinity;
  for (let round = 0; round < rounds; round++) {
    const cwd = mkdtempSync(join(tmpdir(), "scatterdeck-bench-"));
    prepare(cwd);
    const start = performance.now();
    const { status, stderr, error } = spawnSync(program, args, { cwd, stdio: ["ignore", "ignore", "pipe"] });
    best = Math.min(best, (performance.now() - start) / 1000);
    rmSync(cwd, { recursive: true });
    if (status !== 0) throw new Error(`${program} failed: ${error ?? stderr}`);
  }
  return best;
}

const seconds = (value) => `${value.toFixed(2).padStart(7)} s`;
const ratios = { terms: [], mstm: [] };
for (const name of readdirSync(DECKS).filter((folder) => new RegExp(options.only).test(folder))) {
  const deck = readdirSync(join(DECKS, name)).find((file) => !file.endsWith(".pos"));
  const prepare = (cwd) => cpSync(join(DECKS, name), cwd, { recursive: true });
  const ours = time([process.execPath, COMMAND, deck, "--no-cache", "--backend", options.backend], prepare);
  const [family] = name.split("-");
  let line = name.padEnd(20) + seconds(ours);
  if (options[family]) {
    const theirs = time([...words(options[family]), deck], prepare);
    ratios[family].push(theirs / ours);
    line += `   ${family} ${seconds(theirs)}  ${(theirs / ours).toFixed(1).padStart(5)}×`;
  }
  console.log(line);
}
for (const [family, list] of Object.entries(ratios).filter(([, { length }]) => length > 0)) {
  const mean = list.reduce((product, ratio) => product * ratio) ** (1 / list.length);
  console.log(`${family}: geometric mean ${mean.toFixed(1)}×, worst ${Math.min(...list).toFixed(1)}×`);
}

if (new RegExp(options.only).test("start-up")) {
  const prepare = (cwd) =>
    writeFileSync(join(cwd, "inputfile"), "Wavelength 500\nScatterers 1\nAu 0 0 0 30\n");
  const [sphere, bare] = [[COMMAND], ["-e", "0"]].map((args) =>
    time([process.execPath, ...args], prepare, 10),
  );
  console.log(
    `${"start-up".padEnd(20)}${seconds(sphere)}   ${(sphere - bare).toFixed(3)} s more than node -e 0`,
  );
}
