import { resolve } from "node:path";
import type { Diagnostic } from "../config/diagnostic.js";
import type { Results } from "../config/results.js";
import type { Engine } from "../linalg/engine.js";
import { type BackendName, describeBackend } from "../run/backend-choice.js";
import { defaultCacheFolder } from "../run/cache-folder.js";
import { Interruption } from "../run/interruptible.js";
import { launchOf } from "../run/mpi/launch.js";
import { type RunObserver, type RunPlan, runDeck } from "../run/run-deck.js";
import type { RunOptions } from "../run/run-options.js";
import type { WrittenFile } from "../writers/output-folder.js";
import { AccuracySummary } from "./accuracy-summary.js";
import { countOf } from "./count-of.js";
import { type RunFlags, VERSION } from "./defaults.js";
import { EXIT, reportFailure } from "./failure.js";
import { printable, printDiagnostic } from "./print-diagnostic.js";
import { describeDuration, ProgressBar } from "./progress-bar.js";

/** The summary names this many files, and this many shapes, at verbosity 1. */
const ITEMS_NAMED = 4;

const now = (): number => process.uptime();
const say = (line: string): void => void process.stdout.write(`${printable(line)}\n`);

/** `scatterdeck <deck>`; returns the exit status. */
export async function runCommand(deckName: string, flags: RunFlags): Promise<number> {
  const { cache, cacheDir, mpi, ...others } = flags;
  const cacheFolder = cacheDir === undefined ? defaultCacheFolder() : resolve(cacheDir);
  const options = { ...others, cacheFolder: cache ? cacheFolder : undefined };
  const lead = (engine?: Engine): Promise<number> => runAndReport(deckName, options, engine);
  const launch = mpi ? launchOf(process.env) : undefined;
  if (!launch) return lead();
  const shard = options.shard ? ` --shard ${options.shard.index}/${options.shard.count}` : "";
  const command = `${resolve(deckName)} --out ${resolve(options.out)}${shard}`;
  const { joinRanks } = await import("../run/mpi/join.js");
  return joinRanks(launch, { options, command, lead, report: reportFailure });
}

/** A shard is one file of raw results, so it is `merge` that writes these. */
function idleShardOptions({ shard, hdf5, report }: RunOptions): Diagnostic[] {
  const names = [...(hdf5 === undefined ? [] : ["--hdf5"]), ...(report ? ["--report"] : [])];
  if (!shard || names.length === 0) return [];
  return [
    {
      code: "option-for-merge",
      cause: `With --shard only the shard is written, and nothing for ${names.join(" or ")}.`,
      remedy: `Give ${names.join(" and ")} to scatterdeck merge.`,
    },
  ];
}

async function runAndReport(deckName: string, options: RunOptions, engine?: Engine): Promise<number> {
  const log = new RunLog(deckName, options.backend);
  for (const note of idleShardOptions(options)) log.note(note);
  try {
    log.finished(await runDeck(deckName, options, VERSION, log, engine), options.out);
    return EXIT.success;
  } catch (error) {
    log.bar.clear();
    if (!(error instanceof Interruption)) return reportFailure(error);
    process.stderr.write("scatterdeck: interrupted; no results were written.\n");
    return EXIT.interrupted;
  }
}

/** Diagnostics and the progress bar go to standard error; what the verbosity asks for, to standard output. */
class RunLog implements RunObserver {
  readonly bar = new ProgressBar(process.stderr);
  private verbosity = 1;
  private warnings = 0;
  private startTime = 0;
  private readonly accuracy = new AccuracySummary();

  constructor(
    private readonly deckName: string,
    private readonly backend: BackendName,
  ) {}

  warning(warning: Diagnostic): void {
    this.bar.clear();
    printDiagnostic("warning", warning);
    this.warnings++;
  }

  note(note: Diagnostic): void {
    this.bar.clear();
    printDiagnostic("note", note);
  }

  started({ dialect, runs, verbosity }: RunPlan): void {
    this.verbosity = verbosity;
    this.startTime = now();
    if (verbosity < 2) return;
    for (const { scatterers, wavelengths, incidences, scheme } of runs) {
      const order = scatterers.reduce((highest, scatterer) => Math.max(highest, scatterer.order), 0);
      const sizes = [
        `${countOf(scatterers.length, "scatterer")} to order ${order}`,
        countOf(wavelengths.length, "wavelength"),
        countOf(incidences.length, "incidence"),
      ];
      say(`${this.deckName} (${dialect}): ${sizes.join(", ")}, ${scheme} scheme.`);
    }
    const backend = describeBackend(this.backend);
    if (backend) say(`Linear algebra: ${backend}.`);
  }

  progress(results: Results, fraction: number): void {
    this.accuracy.add(results);
    if (this.verbosity === 0) return;
    const elapsed = now() - this.startTime;
    if (this.verbosity < 3) this.bar.update(fraction, elapsed);
    else say(`${(100 * fraction).toFixed(1)}% done after ${describeDuration(elapsed)}.`);
  }

  finished(files: readonly WrittenFile[], out: string): void {
    this.bar.clear();
    if (this.verbosity === 0) return;
    for (const line of this.accuracy.lines(this.verbosity > 1 ? Infinity : ITEMS_NAMED)) say(line);
    const bytes = files.reduce((sum, file) => sum + file.bytes, 0);
    const size = bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
    const place = out === "." ? "" : ` to ${out}`;
    const warnings = this.warnings > 0 ? `, with ${countOf(this.warnings, "warning")}` : "";
    say(`Wrote ${countOf(files.length, "file")} (${size})${place} in ${describeDuration(now())}${warnings}:`);
    const names = files.map(({ name }) => name);
    if (this.verbosity > 1 || names.length <= ITEMS_NAMED) say(`  ${names.join("\n  ")}`);
    else say(`  ${names.slice(0, ITEMS_NAMED).join(", ")} and ${names.length - ITEMS_NAMED} more`);
  }
}
