import { appendFileSync } from "node:fs";
import { widening } from "./fortran.js";
import { putScientific } from "./scientific-bytes.js";
import { writing } from "./write-failure.js";

/** UTF-8 takes at most this many bytes for one UTF-16 unit. */
const BYTES_PER_UNIT = 3;
/** Up to this length a loop beats a call to the encoder. */
const SHORT_TEXT = 32;

/** A buffered text file, made by `OutputFolder`. It holds no descriptor between writes, and needs no closing. */
export class OutputFile {
  private bytes = Buffer.alloc(0);
  private length = 0;

  /**
   * @param makePath Gives the same place at each call, and makes its folder at the first.
   * @param bufferLimit The bytes that may be held back; it falls as the folder gains files.
   */
  constructor(
    readonly name: string,
    private readonly makePath: () => string,
    private readonly bufferLimit: () => number,
  ) {}

  /** Where the content lies until the folder is committed. */
  get temporaryPath(): string {
    return this.makePath();
  }

  write(text: string): void {
    this.makeRoom(BYTES_PER_UNIT * text.length);
    if (text.length > SHORT_TEXT || !this.putAscii(text)) this.length += this.bytes.write(text, this.length);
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

  private putAscii(text: string): boolean {
    for (let j = 0; j < text.length; j++) {
      const code = text.charCodeAt(j);
      if (code > 127) return false;
      this.bytes[this.length + j] = code;
    }
    this.length += text.length;
    return true;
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
