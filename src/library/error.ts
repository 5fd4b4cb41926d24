import type { Message } from "./types.js";

/** Bad input, or a result that cannot be had. The code "internal-error" marks a fault of the library's own. */
export class ScatterdeckError extends Error {
  override readonly name = "ScatterdeckError";
  /** That of the first of `errors`. */
  readonly code: string;
  /** All the errors that were found; at least one. */
  readonly errors: readonly Message[];

  constructor(message: string, errors: readonly Message[]) {
    super(message);
    this.code = errors[0].code;
    this.errors = errors;
  }
}
