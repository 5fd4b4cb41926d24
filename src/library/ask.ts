import { type ChildProcess, fork } from "node:child_process";
import { createRequire } from "node:module";
import { type Diagnostic, Refusal } from "../config/diagnostic.js";
import { sparingStart } from "../run/threads/address-limit.js";
import type { SolvedDeck } from "../writers/results-hdf5/index.js";
import { ScatterdeckError } from "./error.js";
import type { Progress, Reply, Request } from "./protocol.js";

export const failure = (...errors: Diagnostic[]): ScatterdeckError =>
  new ScatterdeckError(new Refusal(...errors).message, errors);

const lost = (how: string): ScatterdeckError =>
  failure({
    code: "worker-lost",
    cause: `The solver's process ended before its work was done (${how}).`,
    remedy: "If nothing stopped it, it ran out of memory: ask for less, or use fewer threads.",
  });

function send(child: ChildProcess, request: Request): void {
  try {
    child.send(request);
  } catch (error) {
    const cause = `The input is not plain data: ${(error as Error).message}`;
    throw failure({
      code: "bad-value",
      cause,
      remedy: "Use only numbers, strings, arrays and plain objects.",
    });
  }
}

/**
 * Has a process of its own serve the request, and settles when that process has gone. A thread would not do: it cannot be
 * stopped inside a BLAS call, it cannot set the variables that BLAS reads, and a lack of memory would end the caller too.
 */
export function ask(
  request: Request,
  onProgress?: (progress: Progress) => void,
  signal?: AbortSignal,
): Promise<SolvedDeck> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const script = createRequire(import.meta.url).resolve("#library-process");
    const child = fork(script, {
      serialization: "advanced",
      stdio: ["ignore", "ignore", "ignore", "ipc"],
      execArgv: [],
      ...sparingStart(),
    });
    let outcome: (() => void) | undefined;
    const end = (settle: () => void): void => {
      outcome ??= settle;
      child.kill("SIGKILL");
    };
    const guarded = (action: () => void): void => {
      try {
        action();
      } catch (error) {
        end(() => reject(error));
      }
    };
    const abort = (): void => end(() => reject(signal?.reason));
    signal?.addEventListener("abort", abort);
    child.on("message", (reply: Reply) => {
      if (reply.kind === "done") end(() => resolve(reply.deck));
      else if (reply.kind === "failed") end(() => reject(failure(...reply.errors)));
      else if (!outcome) guarded(() => onProgress?.(reply));
    });
    child.on("error", (error) => end(() => reject(lost(error.message))));
    child.on("close", (status, killer) => {
      signal?.removeEventListener("abort", abort);
      if (outcome) outcome();
      else reject(lost(killer ?? `status ${status}`));
    });
    guarded(() => send(child, request));
  });
}
