/** In seconds: a shorter run shows no bar, and the bar is drawn no more often. */
const QUIET_START = 1;
const REDRAW_INTERVAL = 0.1;
const BAR_WIDTH = 30;
const CLEAR_LINE = "\r\x1b[K";

/** `4.2 s`, `3 min 5 s`, `2 h 14 min`. */
export function describeDuration(seconds: number): string {
  const whole = Math.round(seconds);
  if (whole < 60) return `${seconds < 10 ? seconds.toFixed(1) : whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  return `${Math.floor(whole / 3600)} h ${Math.floor(whole / 60) % 60} min`;
}

/** One line that is drawn over itself. On anything but a terminal it draws nothing. */
export class ProgressBar {
  private nextDraw = QUIET_START;
  private shown = false;

  constructor(private readonly stream: Pick<NodeJS.WriteStream, "isTTY" | "columns" | "write">) {}

  /** `elapsed` is in seconds since the work began. */
  update(fraction: number, elapsed: number): void {
    if (!this.stream.isTTY || elapsed < this.nextDraw || fraction <= 0) return;
    this.nextDraw = elapsed + REDRAW_INTERVAL;
    const left = describeDuration((elapsed * (1 - fraction)) / fraction);
    const text = `${String(Math.floor(100 * fraction)).padStart(3)}%  ${left} left`;
    const bar = `[${"#".repeat(Math.floor(BAR_WIDTH * fraction)).padEnd(BAR_WIDTH, "-")}] ${text}`;
    // A line that wraps cannot be drawn over.
    this.stream.write(CLEAR_LINE + (this.stream.columns && bar.length >= this.stream.columns ? text : bar));
    this.shown = true;
  }

  clear(): void {
    if (this.shown) this.stream.write(CLEAR_LINE);
    this.shown = false;
  }
}
