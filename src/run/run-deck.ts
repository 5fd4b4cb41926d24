import { dirname, resolve } from "node:path";
import { type Diagnostic, describeLocation, Refusal } from "../config/diagnostic.js";
import { pointCount } from "../config/points.js";
import type { Results } from "../config/results.js";
import type { RunConfig } from "../config/run-config.js";
import type { SolverOptions } from "../config/solver-options.js";
import { InputFiles } from "../deck/input-files.js";
import { OutputFolder, type WrittenFile } from "../writers/output-folder.js";
import type { Writer } from "../writers/writer.js";
import { chooseDialect } from "./dialects.js";
import { createEngine, type EngineOptions } from "./engine.js";
import { interruptible } from "./interruptible.js";
import { solveRun } from "./solve-run.js";

export interface RunOptions extends EngineOptions, SolverOptions {
  /** The folder for the results. */
  readonly out: string;
  readonly dialect?: string;
  /** A warning ends the run. */
  readonly strict: boolean;
}

export interface RunPlan {
  readonly dialect: string;
  readonly runs: readonly RunConfig[];
  readonly verbosity: number;
}

/** Hears of a run as it goes. It is told each warning and each difference once. */
export interface RunObserver {
  warning(warning: Diagnostic): void;
  difference(difference: Diagnostic): void;
  /** The deck is accepted, and the computing starts. */
  started(plan: RunPlan): void;
  /** With these results, `fraction` of the work is done. */
  progress(results: Results, fraction: number): void;
}

/** Reads a deck of any dialect, solves it and writes its files: all of them, or none. */
export async function runDeck(
  deckName: string,
  options: RunOptions,
  version: string,
  observer: RunObserver,
): Promise<WrittenFile[]> {
  const files = new InputFiles(".", dirname(resolve(deckName)));
  const deckText = files.readText(deckName).text;
  const dialect = chooseDialect(deckText, options.dialect);
  const deck = await dialect.prepare(deckName, files);
  const warn = warningFilter(options.strict, observer);
  warn(deck.warnings);
  for (const difference of distinct(deck.differences)) observer.difference(difference);

  const folder = new OutputFolder(
    options.out,
    files.records.map(({ path }) => path),
  );
  try {
    // Results are passed on to others, who have no use for the user's paths.
    const { out: _out, cacheFolder: _cacheFolder, ...settings } = options;
    const provenance = { deckName, deckText, version, options: { ...settings, dialect: dialect.name } };
    const writer = await deck.openWriter(folder, provenance);
    observer.started({ dialect: dialect.name, runs: deck.runs, verbosity: deck.verbosity ?? 1 });
    solveAll(deck.runs, options, writer, (results, fraction) => {
      warn(results.warnings);
      observer.progress(results, fraction);
    });
    return folder.commit();
  } finally {
    folder.discard();
  }
}

function solveAll(
  runs: readonly RunConfig[],
  options: RunOptions,
  writer: Writer,
  onResults: (results: Results, fraction: number) => void,
): void {
  const wavelengths = runs.reduce((sum, run) => sum + run.wavelengths.length, 0);
  const engine = createEngine(options);
  try {
    interruptible(() => {
      let done = 0;
      for (const [runIndex, config] of runs.entries()) {
        for (const results of solveRun(config, { engine, options })) {
          onResults(results, (done + results.wavelengthIndex + shareOfMap(config, results)) / wavelengths);
          writer.add(runIndex, results);
        }
        done += config.wavelengths.length;
      }
      writer.finish();
    });
  } finally {
    engine.close();
  }
}

/** How much of their wavelength these results complete. */
function shareOfMap({ requests }: RunConfig, { nearField }: Results): number {
  if (!requests.nearField || !nearField) return 1;
  return (nearField.firstPoint + nearField.scatterer.length) / pointCount(requests.nearField.points);
}

const subjectOf = ({ code, location }: Diagnostic): string =>
  `${code} ${location ? describeLocation(location) : ""}`;

function distinct(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return [...new Map(diagnostics.map((one) => [`${subjectOf(one)} ${one.cause}`, one])).values()];
}

/** A later wavelength repeats a warning with other figures, so its code and place decide whether it is new. */
function warningFilter(strict: boolean, observer: RunObserver): (warnings: readonly Diagnostic[]) => void {
  const told = new Set<string>();
  return (warnings) => {
    const fresh = distinct(warnings).filter((warning) => !told.has(subjectOf(warning)));
    if (strict && fresh.length > 0) throw new Refusal(...fresh);
    for (const warning of fresh) {
      told.add(subjectOf(warning));
      observer.warning(warning);
    }
  };
}
