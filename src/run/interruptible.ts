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

/** The same for work that pauses often, and looks at `signal` when it does. */
export async function interruptibleAsync(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
  const controller = new AbortController();
  const interrupt = (): void => controller.abort(new Interruption());
  process.on("SIGINT", interrupt);
  try {
    await work(controller.signal);
    controller.signal.throwIfAborted();
  } finally {
    process.off("SIGINT", interrupt);
  }
}

/** Ctrl-C, a queue's time limit, and a terminal that is closed. */
const ENDING_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/**
 * Runs `work` to its end, whatever signal comes. If one did, `onSignal` is called, and the signal then ends the process
 * as it would have, so that a shell's loop stops too. If `work` fails, its error is left to end the process.
 */
export async function uninterrupted<Result>(work: () => Result, onSignal: () => void): Promise<Result> {
  let held: NodeJS.Signals | undefined;
  const hold = (signal: NodeJS.Signals): void => {
    held ??= signal;
  };
  for (const signal of ENDING_SIGNALS) process.on(signal, hold);
  try {
    const result = work();
    // Handlers run when the event loop polls, which it has done for certain after two turns.
    await new Promise((done) => setImmediate(() => setImmediate(done)));
    if (held) {
      onSignal();
      process.removeAllListeners(held);
      // Windows can raise no SIGHUP.
      process.kill(process.pid, process.platform === "win32" ? "SIGTERM" : held);
    }
    return result;
  } finally {
    for (const signal of ENDING_SIGNALS) process.off(signal, hold);
  }
}
