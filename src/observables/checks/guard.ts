import { Refusal } from "../../config/diagnostic.js";
import type { Results } from "../../config/results.js";
import { SingularMatrixError } from "../../linalg/backend.js";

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

/** Passes a job's results on, but refuses a singular system, and any NaN or Infinity before it can be saved or written. */
export function* guardedResults(job: Iterable<Results>): Iterable<Results> {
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
    if (!(error instanceof SingularMatrixError)) throw error;
    throw new Refusal({
      code: "singular-system",
      cause: "The coupled equations of the particles are singular, or beyond the range of double precision.",
      remedy:
        "Check that no particles overlap deeply, and that no gain or imported T-matrix makes the cluster lase.",
    });
  }
}
