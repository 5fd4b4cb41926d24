import { Refusal } from "../config/diagnostic.js";
import { addressLimit, CHECKED_ACCESS_FLAG } from "../run/threads/address-limit.js";
import { printDiagnostic } from "./print-diagnostic.js";

/** `internal` is EX_SOFTWARE of sysexits.h, and `interrupted` is what a shell reports for SIGINT. */
export const EXIT = {
  success: 0,
  refused: 1,
  different: 1,
  trouble: 2,
  internal: 70,
  interrupted: 130,
} as const;

/** How V8 and WebAssembly say that memory has run out. */
const OUT_OF_MEMORY =
  /allocation failed|out of memory|could not allocate|Invalid (typed )?array (buffer )?length/i;

function memoryRemedy(): string {
  const less = "Lower the multipole order, the number of particles or --threads, or try --solver iterative.";
  const limit = addressLimit();
  if (!Number.isFinite(limit)) return less;
  const raise = `Raise the limit of ${(limit / 1e9).toFixed(1)} GB on addresses (ulimit -v)`;
  return process.allowedNodeEnvironmentFlags.has(CHECKED_ACCESS_FLAG)
    ? `${raise}, or ask for less. ${less}`
    : `${raise}, or use Node 20.15, 22.2 or a later one, which needs far fewer.`;
}

/** Tells the user what was thrown, never with a stack trace, and returns the exit status. */
export function reportFailure(error: unknown): number {
  if (error instanceof Refusal) {
    for (const diagnostic of error.diagnostics) printDiagnostic("error", diagnostic);
    return EXIT.refused;
  }
  const [message] = String((error as Error | undefined)?.message ?? error).split("\n");
  if (OUT_OF_MEMORY.test(message)) {
    printDiagnostic("error", {
      code: "out-of-memory",
      cause: `The run needs more memory than it can get (${message}).`,
      remedy: memoryRemedy(),
    });
    return EXIT.refused;
  }
  printDiagnostic("error", {
    code: "internal-error",
    cause: `scatterdeck has failed through a fault of its own: ${message}.`,
    remedy: "No results were written. Please report it, with the input files and the command.",
  });
  return EXIT.internal;
}
