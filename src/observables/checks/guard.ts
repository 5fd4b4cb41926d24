import { type Diagnostic, Refusal } from "../../config/diagnostic.js";
import type { Results } from "../../config/results.js";
import type { RunConfig } from "../../config/run-config.js";
import { SingularMatrixError } from "../../linalg/backend.js";

const SINGULAR: Diagnostic = {
  code: "singular-system",
  cause: "The coupled equations of the particles are singular, or beyond the range of double precision.",
  remedy:
    "Check that no particles overlap deeply, and that no gain or imported T-matrix makes the cluster lase.",
};

function isFiniteThroughout(data: unknown): boolean {
  if (typeof data === "number") return Number.isFinite(data);
  if (data instanceof Float64Array) {
    for (let i = 0; i < data.length; i++) if (!Number.isFinite(data[i])) return false;
    return true;
  }
  if (typeof data !== "object" || data === null || ArrayBuffer.isView(data)) return true;
  return Object.values(data).every(isFiniteThroughout);
}

/** "nearField" as "near field". */
const inWords = (name: string): string => name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);

/**
 * Passes a job's results on, but refuses a singular system, and any NaN or Infinity before it can be saved or written.
 * A refusal with no place of its own is given the file that lists the scatterers.
 */
export function* guardedResults(job: Iterable<Results>, config?: RunConfig): Iterable<Results> {
  try {
    for (const results of job) {
      const faulty = Object.entries(results).find(([, data]) => !isFiniteThroughout(data));
      if (faulty) {
        throw new Refusal({
          code: "not-finite",
          cause: `The ${inWords(faulty[0])} came out beyond the range of double precision.`,
          remedy:
            "Check the units of the lengths, and look for strong gain or deep overlaps. If the deck is sound, please report it.",
        });
      }
      yield results;
    }
  } catch (error) {
    if (!(error instanceof SingularMatrixError || error instanceof Refusal)) throw error;
    const file = config?.scatterers[0].location?.file;
    const location = file === undefined ? undefined : { file };
    const faults = error instanceof Refusal ? error.diagnostics : [SINGULAR];
    throw new Refusal(...faults.map((fault) => ({ ...fault, location: fault.location ?? location })));
  }
}
