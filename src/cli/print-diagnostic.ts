import { type Diagnostic, describeLocation } from "../config/diagnostic.js";

/** In the form that editors and compilers use: `file:line:column: severity: cause [code]`, and the remedy below. */
export function printDiagnostic(severity: "error" | "warning" | "note", diagnostic: Diagnostic): void {
  const { code, cause, remedy, location } = diagnostic;
  const place = location ? describeLocation(location) : "scatterdeck";
  process.stderr.write(`${printable(`${place}: ${severity}: ${cause} [${code}]`)}\n  ${printable(remedy)}\n`);
}

/** Messages quote their input, whose control characters must not reach the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, "\ufffd");
}
