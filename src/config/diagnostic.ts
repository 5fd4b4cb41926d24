/** A place in an input file. Lines and columns count from 1. */
export interface SourceLocation {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
}

/** Something that the user must be told. */
export interface Diagnostic {
  /** Stable, in kebab case; docs/messages.md explains each. */
  readonly code: string;
  /** What is wrong, as a sentence. */
  readonly cause: string;
  /** What to do about it, as a sentence. */
  readonly remedy: string;
  readonly location?: SourceLocation;
}

/** Where a computation leaves its warnings. */
export type Warn = (warning: Diagnostic) => void;

/** Bad input, or a result that cannot be had. Any other exception is a bug. */
export class Refusal extends Error {
  override readonly name = "Refusal";
  readonly diagnostics: readonly Diagnostic[];

  constructor(...diagnostics: Diagnostic[]) {
    super(diagnostics.map(describeDiagnostic).join("\n"));
    this.diagnostics = diagnostics;
  }
}

/** `file:line:column`, as far as they are known. */
export function describeLocation({ file, line, column }: SourceLocation): string {
  return [file, line, column].filter((part) => part !== undefined).join(":");
}

function describeDiagnostic({ code, cause, remedy, location }: Diagnostic): string {
  return `${location ? `${describeLocation(location)}: ` : ""}${cause} ${remedy} [${code}]`;
}
