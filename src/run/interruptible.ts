import { runInNewContext } from "node:vm";

/** The user pressed Ctrl-C. */
export class Interruption extends Error {
  override readonly name = "Interruption";
}

/**
 * Runs `work`, and ends it with an `Interruption` at Ctrl-C. A signal handler would not do: it runs only when
 * the work pauses, and one solve can take hours. No `finally` inside `work` runs on interruption.
 */
export function interruptible(work: () => void): void {
  try {
    runInNewContext("work()", { work }, { breakOnSigint: true, displayErrors: false });
  } catch (error) {
    const interrupted =
      (error as NodeJS.ErrnoException | undefined)?.code === "ERR_SCRIPT_EXECUTION_INTERRUPTED";
    throw interrupted ? new Interruption() : error;
  }
}
