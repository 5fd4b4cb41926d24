import { type Diagnostic, describeLocation, Refusal, type Warn } from "../config/diagnostic.js";

const subjectOf = ({ code, location }: Diagnostic): string =>
  `${code} ${location ? describeLocation(location) : ""}`;

export function distinct(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return [...new Map(diagnostics.map((one) => [`${subjectOf(one)} ${one.cause}`, one])).values()];
}

/**
 * Passes on the warnings that are new, or throws them if `strict`. A later wavelength repeats a warning with other
 * figures, so its code and place decide whether it is new.
 */
export function warningFilter(strict: boolean, tell: Warn): (warnings: readonly Diagnostic[]) => void {
  const told = new Set<string>();
  return (warnings) => {
    const fresh = distinct(warnings).filter((warning) => !told.has(subjectOf(warning)));
    if (strict && fresh.length > 0) throw new Refusal(...fresh);
    for (const warning of fresh) {
      told.add(subjectOf(warning));
      tell(warning);
    }
  };
}
