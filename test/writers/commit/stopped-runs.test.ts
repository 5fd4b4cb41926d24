import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { isDeepStrictEqual } from "node:util";
import { describe, expect, test } from "vitest";
import { COMMAND, scatterdeck } from "../../support/command.js";
import { seededNumbers } from "../../support/numbers.js";
import { scratchFolder } from "../../support/scratch-folder.js";
import { isPartOf, litterUnder, visibleFiles } from "../../support/visible-files.js";

const PRELOAD = fileURLToPath(new URL("at-step.cjs", import.meta.url));
const MOMENTS = 50;
const PATIENT = { timeout: 600_000 };

const sweep = (wavelength) =>
  `ModeAndScheme 2 0\nSweep r values 20 30\nMultipoleCutoff 2\nWavelength ${wavelength}\nScatterers 1\nAu 0 0 0 {r}\n`;
const words = (deck, ...more) => ["--require", PRELOAD, COMMAND, deck, "--out", "out", "--no-cache", ...more];
const options = (folder, env) => ({ cwd: folder, env: { ...process.env, ...env }, encoding: "utf8" });
const run = (folder, env, ...command) => spawnSync(process.execPath, words(...command), options(folder, env));

/** Two decks that write the same names, their whole results, and a way to put the earlier ones in `out`. */
function twoDecks() {
  const folder = scratchFolder({ earlier: sweep(500), later: sweep(600), refused: "Scatterers 1\n" });
  const out = join(folder, "out");
  const [earlier, later] = ["earlier", "later"].map((deck) => {
    expect(scatterdeck(folder, deck, "--out", `${deck}.out`).status).toBe(0);
    return visibleFiles(join(folder, `${deck}.out`));
  });
  const reset = () => {
    fs.rmSync(out, { recursive: true, force: true });
    fs.cpSync(join(folder, "earlier.out"), out, { recursive: true });
  };
  const holding = () => {
    const files = visibleFiles(out);
    if (isDeepStrictEqual(files, earlier)) return "earlier";
    if (isDeepStrictEqual(files, later)) return "later";
    return isPartOf(files, earlier) || isPartOf(files, later) ? "a part of one run" : "a mixture";
  };
  reset();
  return { folder, out, reset, holding };
}

function stepsOf(folder, ...command) {
  expect(run(folder, { LOG_STEPS: "steps" }, ...command).status).toBe(0);
  return fs.readFileSync(join(folder, "steps"), "utf8").split("\n");
}

/** None of them writes results of its own, which would hide a mixture. */
const NEXT_COMMANDS = [
  ["refused", "--out", "out"],
  ["plot", "out/r=30", "--output", "page.html"],
  ["compare", "out", "later.out"],
  ["merge", "later", "--out", "out"],
];

// Windows has no signals to send.
describe.runIf(process.platform !== "win32")(
  "after the next command, a folder holds one run's whole results",
  () => {
    test.each([
      ["SIGINT", 1],
      ["SIGTERM", 2],
      ["SIGKILL", 3],
    ])(`when %s has stopped a run at any of ${MOMENTS} moments`, PATIENT, (signal, seed) => {
      const { folder, reset, holding } = twoDecks();
      const steps = stepsOf(folder, "later");
      const firstRename = 1 + steps.findIndex((step) => step.startsWith("rename"));
      const random = seededNumbers(seed);
      const outcomes = Array.from({ length: MOMENTS }, (_, moment) => {
        // One from each fiftieth of the run.
        const step = 1 + Math.floor(((moment + random()) * steps.length) / MOMENTS);
        reset();
        const stopped = run(folder, { STOP_AT_STEP: step, STOP_SIGNAL: signal }, "later");
        const atOnce = holding();
        scatterdeck(folder, ...NEXT_COMMANDS[moment % NEXT_COMMANDS.length]);
        const ended = stopped.status === 130 ? "SIGINT" : stopped.signal;
        // Node drops a Ctrl-C that comes in the last instant of the computing, and the run then just succeeds.
        const missed = signal === "SIGINT" && stopped.status === 0 && step <= firstRename;
        return { step: steps[step - 1], ended, missed, said: stopped.stderr, atOnce, afterwards: holding() };
      });
      const isWhole = (held) => held === "earlier" || held === "later";
      expect(outcomes.filter(({ afterwards }) => !isWhole(afterwards))).toEqual([]);
      expect(outcomes.filter(({ atOnce }) => atOnce === "a mixture")).toEqual([]);
      expect(outcomes.filter(({ ended, missed }) => ended !== signal && !missed)).toEqual([]);
      expect(new Set(outcomes.map(({ afterwards }) => afterwards)).size).toBe(2);
      expect(outcomes.filter(({ step }) => step.startsWith("rename")).length).toBeGreaterThan(MOMENTS / 4);
      const unfinished = outcomes.filter(({ atOnce }) => !isWhole(atOnce));
      if (signal === "SIGKILL") expect(unfinished.length).toBeGreaterThan(MOMENTS / 4);
      else {
        expect(unfinished).toEqual([]);
        const misleading = ({ said, atOnce, missed }) =>
          !missed && said.includes("[stopped-late]") !== (atOnce === "later");
        expect(outcomes.filter(misleading)).toEqual([]);
      }
    });

    test("when two runs commit at once", PATIENT, async () => {
      const { folder, out, reset, holding } = twoDecks();
      const random = seededNumbers(4);
      for (let round = 0; round < 6; round++) {
        if (round % 2 === 0) reset();
        else fs.rmSync(out, { recursive: true });
        const MEET_IN = scratchFolder();
        const turn = 3 + Math.floor(8 * random());
        const ends = Object.entries({ earlier: `0 ${turn}`, later: `${turn} ${3 * turn}` }).map(
          ([deck, DAWDLE]) =>
            once(
              spawn(process.execPath, words(deck), {
                ...options(folder, { MEET_IN, DAWDLE }),
                stdio: "ignore",
              }),
              "exit",
            ),
        );
        expect((await Promise.all(ends)).map(([status]) => status)).toEqual([0, 0]);
        expect(holding()).toMatch(/^(earlier|later)$/);
        expect(litterUnder(out)).toEqual([]);
      }
    });

    test("Ctrl-C while the disk is awaited keeps the earlier results, and the checkpoint", () => {
      const { folder, out, reset, holding } = twoDecks();
      const command = ["later", "--checkpoint-interval", "0"];
      const step = 3 + stepsOf(folder, ...command).findLastIndex((one) => one.startsWith("appendFile"));
      reset();
      const { status } = run(folder, { STOP_AT_STEP: step, STOP_SIGNAL: "SIGINT" }, ...command);
      expect([status, holding(), litterUnder(out)]).toEqual([
        130,
        "earlier",
        [expect.stringContaining("checkpoint")],
      ]);
    });

    test("the disk has the results and their names before the checkpoint goes; a short run does not wait", () => {
      const { folder, out } = twoDecks();
      expect(stepsOf(folder, "later").filter((step) => step.startsWith("fsync"))).toEqual([]);
      const steps = stepsOf(folder, "later", "--checkpoint-interval", "0");
      const flushOf = (name) => steps.lastIndexOf(`fsync ${fs.statSync(join(out, name)).ino}`);
      const firstMove = steps.findIndex((step) => /^rename .*\.dat$/.test(step));
      const lastMove = steps.findLastIndex((step) => step.startsWith("rename"));
      const removal = steps.findIndex((step) => /^rm .*checkpoint[^/]*$/.test(step));
      const between = (from, to) => (name) => flushOf(name) > from && flushOf(name) < to;
      expect(Object.keys(visibleFiles(out)).every(between(0, firstMove))).toBe(true);
      expect([".", "r=20", "r=30"].every(between(lastMove, removal))).toBe(true);
    });
  },
);
