// `npm run audit`. See docs/audit.md.
import { fork } from "node:child_process";
import { fileURLToPath } from "node:url";
import { Command, InvalidArgumentError } from "commander";
import { auditDraw, auditSeed, type Finding, inScratchFolder, newFolder } from "./audit.js";
import { drawOf, seedsFrom } from "./draw.js";
import { Solver } from "./solve.js";
import { brokenBounds, headingOf, tallyOf, violationsOf } from "./tally.js";

const AS_JOB = "--as-job";

function wholeNumber(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError("Give a whole number from 1 up.");
  return Number(text);
}

/**
 * A process that takes seeds from the common `queue`. It ends when that is empty, or with a draw that it dies of or
 * spends `patience` seconds on.
 */
function job(
  queue: number[],
  folder: string,
  patience: number,
  report: (finding: Finding) => void,
): Promise<void> {
  return new Promise((done) => {
    const child = fork(fileURLToPath(import.meta.url), [AS_JOB, folder], { serialization: "advanced" });
    let seed = queue.shift();
    let timer: NodeJS.Timeout | undefined;
    child.on("message", (message: Finding | "ready") => {
      clearTimeout(timer);
      if (message !== "ready") {
        report(message);
        seed = queue.shift();
      }
      if (seed === undefined) return child.disconnect();
      child.send(seed);
      timer = setTimeout(() => child.kill("SIGKILL"), 1000 * patience);
    });
    child.on("exit", () => {
      clearTimeout(timer);
      if (seed !== undefined) {
        const lost = { seed, choices: drawOf(seed).choices, warnings: [] };
        const violations = [{ law: "no-crash", detail: "its process died" }];
        report(
          child.killed
            ? { ...lost, outcome: "abandoned", violations: [], seconds: patience }
            : { ...lost, outcome: "crashed", violations, seconds: 0 },
        );
      }
      done();
    });
  });
}

async function showOne(seed: number): Promise<boolean> {
  const draw = drawOf(seed);
  console.log(headingOf(draw));
  const finding = await auditDraw(draw, new Solver(newFolder(), console.log));
  const { outcome, refusal, ratio } = finding;
  const figure = ratio === undefined ? "" : `; true over stated error ${ratio.toPrecision(3)}`;
  console.log([`\n${outcome}${figure}`, refusal?.message ?? [], violationsOf(finding)].flat().join("\n"));
  return finding.violations.length === 0;
}

async function auditMany(
  seeds: number[],
  { jobs, patience, each }: { jobs: number; patience: number; each?: boolean },
): Promise<boolean> {
  const findings: Finding[] = [];
  const report = (finding: Finding): void => {
    findings.push(finding);
    if (each) console.log(`${headingOf(finding)}: ${finding.outcome} in ${finding.seconds.toFixed(2)} s`);
    for (const violation of violationsOf(finding)) console.log(violation);
  };
  const work = async (): Promise<void> =>
    inScratchFolder(async (folder) => {
      while (seeds.length > 0) await job(seeds, folder, patience, report);
    });
  await Promise.all(Array.from({ length: Math.min(jobs, seeds.length) }, work));
  console.log(`\n${tallyOf(findings)}`);
  return findings.every(({ violations }) => violations.length === 0) && brokenBounds(findings).length === 0;
}

async function main(): Promise<boolean> {
  const command = new Command("npm run audit --")
    .option("--draws <count>", "the number of draws", wholeNumber, 2000)
    .option("--first <seed>", "the first seed", wholeNumber, 1)
    .option("--only <choices>", "only draws that have all of these, parted by commas")
    .option("--jobs <count>", "processes at work together", wholeNumber, 1)
    .option("--patience <seconds>", "a draw that takes longer is abandoned", wholeNumber, 60)
    .option("--each", "print a line for every draw")
    .option("--seed <seed>", "one draw alone, with its decks and their commands", wholeNumber)
    .parse();
  const { draws, first, only, seed, jobs, patience, each } = command.opts();
  if (seed !== undefined) return showOne(seed);
  let seeds: number[];
  try {
    seeds = seedsFrom(first, draws, only?.split(","));
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return command.error(error.message);
  }
  return auditMany(seeds, { jobs, patience, each });
}

if (process.argv.includes(AS_JOB)) {
  process.on("message", async (seed: number) => process.send?.(await auditSeed(seed, process.argv.at(-1))));
  process.send?.("ready");
} else {
  process.exitCode = (await main()) ? 0 : 1;
}
