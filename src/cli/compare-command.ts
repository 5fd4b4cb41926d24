import { existsSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { comparePaths } from "../compare/compare-paths.js";
import type { CompareOptions, FileComparison } from "../compare/tally.js";
import { settleFolder } from "../writers/commit/settle.js";
import { countOf } from "./count-of.js";
import { EXIT, reportFailure } from "./failure.js";
import { printable, printDiagnostic } from "./print-diagnostic.js";

export interface CompareFlags extends CompareOptions {
  readonly json: boolean;
}

/** Of the JSON report. */
const REPORT_FORMAT = 1;

/** `scatterdeck compare`; returns the exit status. */
export async function compareCommand(ours: string, reference: string, flags: CompareFlags): Promise<number> {
  try {
    for (const path of [ours, reference]) {
      const isFolder = existsSync(path) && statSync(path).isDirectory();
      settleFolder(isFolder ? path : dirname(path), (note) => printDiagnostic("note", note));
    }
    const { files, extra } = await comparePaths(ours, reference, flags);
    const agree = files.every((file) => file.agree);
    const report = { format: REPORT_FORMAT, agree, rtol: flags.rtol, atol: flags.atol, files, extra };
    const text = flags.json ? JSON.stringify(report, null, 2) : printable(describeAll(files, extra));
    process.stdout.write(`${text}\n`);
    return agree ? EXIT.success : EXIT.different;
  } catch (error) {
    reportFailure(error);
    return EXIT.trouble;
  }
}

function describeAll(files: readonly FileComparison[], extra: readonly string[]): string {
  const width = files.reduce((widest, { name }) => Math.max(widest, name.length), 0);
  const lines = files.map(
    (file) => `${file.agree ? "ok    " : "DIFFER"}  ${file.name.padEnd(width)}  ${describe(file)}`,
  );
  if (extra.length > 0)
    lines.push(`Not in the reference, and so not compared: ${countOf(extra.length, "file")}.`);
  if (files.some(({ worst, failures }) => failures > 0 && (worst?.relative ?? 1) >= 1)) {
    lines.push("Where a quantity should be zero, its rounding noise agrees only under --atol.");
  }
  const differing = files.filter((file) => !file.agree).length;
  lines.push(
    `${countOf(files.length, "file")} compared: ${differing === 0 ? "no difference" : `${differing} different`}.`,
  );
  return lines.join("\n");
}

function describe({ mismatches, worst, failures }: FileComparison): string {
  const brief = (value: number): string => value.toExponential(1);
  const parts = [...mismatches];
  if (worst) {
    const relative = worst.relative === null ? "" : `, relative ${brief(worst.relative)}`;
    parts.push(
      `worst at ${worst.where}: ${worst.ours} against ${worst.reference} (off by ${brief(worst.absolute)}${relative})`,
    );
  }
  if (failures > 0) parts.push(`${countOf(failures, "number")} out of tolerance`);
  return parts.length > 0 ? parts.join("; ") : "equal";
}
