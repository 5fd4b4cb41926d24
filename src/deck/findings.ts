import { type Diagnostic, Refusal, type Warn } from "../config/diagnostic.js";

/** Past this many errors the file is of the wrong kind, and more of them help nobody. */
const MOST_ERRORS = 50;

const sameFinding = (a: Diagnostic, b: Diagnostic): boolean =>
  a.cause === b.cause && a.location?.file === b.location?.file && a.location?.line === b.location?.line;

/** What was caught, if it is a refusal. Anything else is a bug, and is thrown on. */
export function asRefusal(thrown: unknown): Refusal {
  if (thrown instanceof Refusal) return thrown;
  throw thrown;
}

/** Gathers the errors and warnings of a deck, so that all are reported at once. */
export class Findings {
  readonly warnings: Diagnostic[] = [];
  private readonly errors: Diagnostic[] = [];

  readonly warn: Warn = (warning) => {
    if (!this.warnings.some((other) => sameFinding(other, warning))) this.warnings.push(warning);
  };

  /** Notes an error and goes on, unless there are too many. */
  error(error: Diagnostic): void {
    if (this.errors.length >= MOST_ERRORS) this.refuseIfFailed();
    if (!this.errors.some((other) => sameFinding(other, error))) this.errors.push(error);
  }

  /** The result of `step`, or undefined once its refusal has been noted. */
  attempt<T>(step: () => T): T | undefined {
    try {
      return step();
    } catch (thrown) {
      return this.note(thrown);
    }
  }

  attemptAsync<T>(step: () => Promise<T>): Promise<T | undefined> {
    return step().catch((thrown) => this.note(thrown));
  }

  /** Throws one `Refusal` with every error so far, file by file in the order of their lines. */
  refuseIfFailed(): void {
    if (this.errors.length === 0) return;
    const files = this.errors.map(({ location }) => location?.file);
    const rank = ({ location }: Diagnostic): number => files.indexOf(location?.file);
    const line = ({ location }: Diagnostic): number => location?.line ?? Number.MAX_SAFE_INTEGER;
    throw new Refusal(...this.errors.toSorted((a, b) => rank(a) - rank(b) || line(a) - line(b)));
  }

  private note(thrown: unknown): undefined {
    for (const error of asRefusal(thrown).diagnostics) this.error(error);
    return undefined;
  }
}
