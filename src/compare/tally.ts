export interface CompareOptions {
  readonly rtol: number;
  readonly atol: number;
  /** Lines of text, and paths in HDF5, that are left out. */
  readonly ignore?: readonly RegExp[];
}

export interface Difference {
  readonly where: string;
  readonly ours: number;
  readonly reference: number;
  readonly absolute: number;
  /** Null where the reference is zero. */
  readonly relative: number | null;
}

export interface FileComparison {
  readonly name: string;
  readonly agree: boolean;
  /** The first few differences that no tolerance excuses: of words, of shape, or a NaN. */
  readonly mismatches: readonly string[];
  /** How many numbers are out of tolerance. */
  readonly failures: number;
  /** The largest difference that fails, or else the one nearest to failing; null if all numbers are equal. */
  readonly worst: Difference | null;
}

/** After a missing row every later one differs too, so more would say nothing new. */
const MISMATCHES_KEPT = 3;
/** Two decimals one printed unit apart may lie slightly further apart as doubles. */
const DECIMAL_SLACK = 1.01;

/** Collects the differences of one file. */
export class Tally {
  private readonly mismatches: string[] = [];
  private failures = 0;
  private worst: Difference | null = null;
  private worstShare = 0;

  constructor(private readonly options: CompareOptions) {}

  ignores(text: string): boolean {
    return this.options.ignore?.some((pattern) => pattern.test(text)) ?? false;
  }

  mismatch(description: string): void {
    if (this.mismatches.length < MISMATCHES_KEPT) this.mismatches.push(description);
  }

  /** `resolution` is how far rounding to the stored digits alone can part the two. A NaN agrees with nothing. */
  numbers(ours: number, reference: number, resolution: number, where: () => string): void {
    if (!Number.isFinite(ours) || !Number.isFinite(reference)) {
      this.mismatch(`${where()}: ${ours} against ${reference}`);
      return;
    }
    const absolute = Math.abs(ours - reference);
    if (absolute === 0) return;
    const { rtol, atol } = this.options;
    const allowed = atol + Math.max(rtol * Math.abs(reference), DECIMAL_SLACK * resolution);
    const fails = absolute > allowed;
    // Among failures the size decides: against its tolerance, noise around a zero would outrank a real error.
    const isWorst = fails
      ? this.failures === 0 || absolute > (this.worst?.absolute ?? 0)
      : this.failures === 0 && absolute / allowed > this.worstShare;
    if (fails) this.failures++;
    if (!isWorst) return;
    this.worstShare = absolute / allowed;
    const relative = reference === 0 ? null : absolute / Math.abs(reference);
    this.worst = { where: where(), ours, reference, absolute, relative };
  }

  result(name: string): FileComparison {
    const { mismatches, failures, worst } = this;
    return {
      name,
      agree: mismatches.length === 0 && failures === 0,
      mismatches,
      failures,
      worst,
    };
  }
}
