import { dirname, resolve } from "node:path";
import { Worker } from "node:worker_threads";
import { type Diagnostic, Refusal } from "../config/diagnostic.js";
import type { Results } from "../config/results.js";
import { decodeText } from "../deck/decode-text.js";
import { InputFiles, type SourceText } from "../deck/input-files.js";
import { chooseDialect, DIALECTS } from "../run/dialects.js";
import { createEngine } from "../run/engine.js";
import { planJobs, rangeOf } from "../run/jobs.js";
import { checkLimits } from "../run/limits/index.js";
import { gatherRuns, solveJobs } from "../run/solve-run.js";
import { workerLimits } from "../run/threads/address-limit.js";
import { distinct, warningFilter } from "../run/warning-filter.js";
import { lengthUnitOf, resultBlocks, setupBlocks } from "../writers/quantities/index.js";
import type { SolvedDeck } from "../writers/results-hdf5/index.js";
import type { Reply, Request } from "./protocol.js";

/** A solve hears no event, so a thread looks each second whether the caller still lives, and ends the process if not. */
const WATCHDOG = `
const parent = require("node:worker_threads").workerData;
setInterval(() => {
  try { process.kill(parent, 0); } catch { process.kill(process.pid, "SIGKILL"); }
}, 1000);`;

/** Resolves when the reply has left, so that replies never pile up in memory. */
const send = (reply: Reply): Promise<unknown> => new Promise((sent) => process.send?.(reply, sent));

/** The files of a deck whose own text is given. */
class FilesWithDeck extends InputFiles {
  constructor(
    folder: string,
    private readonly deck: SourceText,
  ) {
    super(folder);
  }

  override readText(...request: Parameters<InputFiles["readText"]>): SourceText {
    return request[0] === this.deck.name ? this.deck : super.readText(...request);
  }
}

async function read({ name, text, dialect: asked, folder }: Request & { kind: "read" }): Promise<SolvedDeck> {
  const names = DIALECTS.map((dialect) => dialect.name);
  if (asked !== undefined && !names.includes(asked))
    throw new Refusal({
      code: "bad-value",
      cause: `"${asked}" is not a dialect.`,
      remedy: `Give one of ${names.join(", ")}.`,
    });
  const path = text === undefined && folder !== "." ? resolve(name) : name;
  const files =
    text === undefined
      ? new InputFiles(folder, dirname(resolve(name)))
      : new FilesWithDeck(folder, { name, text: decodeText(Buffer.from(text)) ?? text });
  const dialect = chooseDialect(files.readText(path).text, asked);
  const { runs, warnings, parameters } = await dialect.prepare(path, files);
  return { dialect: dialect.name, runs, warnings: distinct(warnings), parameters };
}

async function solveDeck({ deck, threads }: Request & { kind: "solve" }): Promise<SolvedDeck> {
  const { runs, dialect } = deck;
  checkLimits(runs, {});
  new Worker(WATCHDOG, { eval: true, workerData: process.ppid, resourceLimits: workerLimits() }).unref();
  const engine = createEngine({ backend: "auto", threads });
  const unit = lengthUnitOf(dialect);
  for (const [run, config] of runs.entries())
    for (const block of setupBlocks(config, unit)) await send({ kind: "progress", run, blocks: [block] });

  const warnings: Diagnostic[] = [];
  const warn = warningFilter(false, (warning) => warnings.push(warning));
  warn(deck.warnings);
  const jobs = planJobs(runs);
  const ready: Results[] = [];
  const gather = gatherRuns(jobs, (_, results) => ready.push(results));
  for (const piece of solveJobs(jobs, { engine, options: {} })) {
    gather(piece);
    warn(piece.results.warnings);
    const { runIndex: run, config, range } = jobs[piece.job];
    const blocks = ready.splice(0).flatMap((results) => [...resultBlocks(config, results, unit)]);
    await send({
      kind: "progress",
      run,
      blocks,
      fraction: (piece.job + rangeOf(piece.results)[1] / range[1]) / jobs.length,
    });
  }
  return { dialect, runs: [], warnings };
}

async function answer(request: Request): Promise<Reply> {
  try {
    if (request.kind === "read") return { kind: "done", deck: await read(request) };
    if (request.kind === "solve") return { kind: "done", deck: await solveDeck(request) };
    return { kind: "done", deck: (await import("./lower-spec.js")).lowerSpec(request.spec) };
  } catch (error) {
    if (error instanceof Refusal) return { kind: "failed", errors: error.diagnostics };
    const cause = `scatterdeck has failed: ${(error as Error).message}.`;
    const remedy = "Unless memory ran out, please report it, with the input.";
    return { kind: "failed", errors: [{ code: "internal-error", cause, remedy }] };
  }
}

/** The life of the library's process. The caller ends it once it has the answer. */
export function serve(): void {
  process.on("message", async (request: Request) => send(await answer(request)));
}
