import { appendFileSync } from "node:fs";
import { widening } from "./fortran.js";
import { putScientific } from "./scientific-bytes.js";
import { writing } from "./write-failure.js";

/** UTF-8 takes at most this many bytes for one UTF-16 unit. */
const BYTES_PER_UNIT = 3;

/** A buffered text file, made by `OutputFolder`. It holds no descriptor between writes, and needs no closing. */
export class OutputFile {
  private bytes = Buffer.alloc(0);
  private length = 0;

  /** `bufferLimit` gives the bytes that may be held back; it falls as the folder gains files. */
  constructor(
    readonly name: string,
    /** Where the content lies until the folder is committed. */
    readonly temporaryPath: string,
    private readonly bufferLimit: () => number,
  ) {}

  write(text: string): void {
    this.makeRoom(BYTES_PER_UNIT * text.length);
    this.length += this.bytes.write(text, this.length);
  }

  line(text = ""): void {
    this.write(`${text}\n`);
  }

  /** As `write(widening.ES(…))`, and several times faster. */
  scientific(value: number, width: number, decimals: number, exponentDigits?: 2): void {
    this.makeRoom(width);
    if (putScientific(this.bytes, this.length, value, width, decimals)) this.length += width;
    else this.write(widening.ES(value, width, decimals, exponentDigits));
  }

  flush(): void {
    writing(this.name, () => appendFileSync(this.temporaryPath, this.bytes.subarray(0, this.length)));
    this.length = 0;
  }

  private makeRoom(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    if (this.length > 0 && this.bytes.length >= this.bufferLimit()) this.flush();
    if (this.length + count <= this.bytes.length) return;
    const larger = Buffer.allocUnsafe(Math.max(2 * this.bytes.length, this.length + count));
    this.bytes.copy(larger, 0, 0, this.length);
    this.bytes = larger;
  }
}
