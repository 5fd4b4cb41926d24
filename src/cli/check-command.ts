import { checkLimits, describeBytes } from "../run/limits/index.js";
import { readDeck } from "../run/read-deck.js";
import { distinct } from "../run/warning-filter.js";
import { describeRun } from "../writers/quantities/describe-run.js";
import { lengthUnitOf } from "../writers/quantities/index.js";
import { countOf } from "./count-of.js";
import { EXIT } from "./failure.js";
import { printable, printDiagnostic } from "./print-diagnostic.js";
import { describeDuration } from "./progress-bar.js";
import { summariseRun } from "./run-summary.js";

export interface CheckFlags {
  readonly dialect?: string;
  readonly json?: boolean;
  readonly strict?: boolean;
}

/** Of the JSON report. */
const REPORT_FORMAT = 1;
/** A loop may have thousands of runs, and `--json` lists them all. */
const RUNS_SHOWN = 3;

const UNIT_NOTES: Readonly<Record<string, string>> = {
  nm: "nm",
  "1/k0": "units of 1/k0, so that they are size parameters",
  "unit of LAM": "the unit of LAM",
};

/** `scatterdeck check`; returns the exit status. */
export async function checkCommand(deckName: string, flags: CheckFlags): Promise<number> {
  const { dialect, runs, ...deck } = await readDeck(deckName, flags.dialect, undefined, {});
  const [warnings, notes] = [distinct(deck.warnings), distinct(deck.differences)];
  for (const warning of warnings) printDiagnostic(flags.strict ? "error" : "warning", warning);
  for (const note of notes) printDiagnostic("note", note);
  const { bytes, seconds, jobs, unknowns } = checkLimits(runs, {});
  const lengthUnit = lengthUnitOf(dialect);
  if (flags.json) {
    const estimate = { bytes, seconds, jobs, unknowns };
    const report = {
      format: REPORT_FORMAT,
      dialect,
      lengthUnit,
      warnings,
      notes,
      estimate,
      runs: runs.map((run, at) => ({ parameters: deck.parameters?.[at], ...describeRun(run) })),
    };
    process.stdout.write(`${JSON.stringify(report, null, 2)}\n`);
  } else {
    const lines = [
      `${deckName}: ${dialect} dialect, ${countOf(runs.length, "run")}, ${countOf(warnings.length, "warning")}.`,
      `Lengths are in ${UNIT_NOTES[lengthUnit]}.`,
      ...runs
        .slice(0, RUNS_SHOWN)
        .flatMap((run, at) => [runs.length > 1 ? `\nRun ${at + 1}` : "", ...summariseRun(run)]),
      runs.length > RUNS_SHOWN ? `\n… and ${runs.length - RUNS_SHOWN} more.\n` : "",
      `Expect about ${describeBytes(bytes)} of memory, and ${seconds < 1 ? "under a second" : `roughly ${describeDuration(seconds)}`} on one core.`,
    ];
    process.stdout.write(`${printable(lines.join("\n"))}\n`);
  }
  return flags.strict && warnings.length > 0 ? EXIT.refused : EXIT.success;
}
